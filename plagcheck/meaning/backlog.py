"""The documents that came while the search was off or failing, and how long they will take.

How far catching up has come is in the database, so a restart loses nothing.
"""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import F, Max, QuerySet, Sum
from django.utils import timezone

from plagcheck.corpus.models import Document, Status
from plagcheck.meaning import setup
from plagcheck.meaning.model.files import VERSION
from plagcheck.meaning.models import Setup
from plagcheck.reports.leads import BY_MEANING
from plagcheck.reports.models import Search, Stage

BATCH = 25  # documents that are asked for at a time; a new paper may wait behind them
LONGEST_BATCH = timedelta(minutes=10)  # any more was a pause, and says nothing of the speed
USUAL_WORDS_PER_SECOND = 1000  # until there is a measure


@dataclass(frozen=True, slots=True)
class Progress:
    words_done: int
    words: int
    time_left: timedelta


def outstanding() -> QuerySet[Document]:
    """The documents that have yet to be compared by today's model, in the scope they are in."""
    documents = Document.objects.filter(status=Status.DONE)
    return documents.exclude(embedding__version=VERSION, embedding__compared_in=F("scope"))


def start_over() -> None:
    """Have every document looked at again. None that has its vectors gets them twice."""
    Setup.objects.filter(asked_up_to__gt=0).update(asked_up_to=0)


def may_exist() -> bool:
    state = setup.current()
    return state.version != VERSION or state.asked_up_to < _newest()


def take_batch() -> list[Document]:
    """The caller asks for them, in the same transaction. Empty when there are no more."""
    state, newest, now = Setup.objects.select_for_update().get(), _newest(), timezone.now()
    searching = Search.objects.filter(name=BY_MEANING, stage=Stage.SEARCHING)
    waiting = outstanding().filter(id__gt=state.asked_up_to)
    waiting = waiting.exclude(id__in=searching.values("submission__document"))
    if state.asked_at and state.asked_up_to:
        state.seconds_spent += min(now - state.asked_at, LONGEST_BATCH).total_seconds()
        state.words_done += state.words_asked
    else:
        state.words_behind = waiting.aggregate(words=Sum("words"))["words"] or 0
        state.words_done = state.seconds_spent = 0
    batch = list(waiting.only("scope", "words").order_by("id")[:BATCH])
    state.words_asked = sum(document.words for document in batch)
    state.asked_up_to, state.asked_at = (batch[-1].id, now) if batch else (newest, None)
    state.save()
    return batch


def progress(state: Setup) -> Progress | None:
    if not state.asked_at:
        return None
    words = max(state.words_behind, state.words_done + state.words_asked)
    speed = state.words_done / state.seconds_spent if state.seconds_spent else 0
    seconds = (words - state.words_done) / (speed or USUAL_WORDS_PER_SECOND)
    return Progress(state.words_done, words, timedelta(seconds=seconds))


def _newest() -> int:
    return int(Document.objects.aggregate(id=Max("id"))["id"] or 0)
