"""The jobs that give every document its vectors and compare it: new ones, and those before."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from plagcheck.corpus.models import PUBLISHED, Document, Status
from plagcheck.corpus.signals import documents_indexed
from plagcheck.courses.models import Submission
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.meaning import backlog, comparing, index, setup, vectors
from plagcheck.meaning.model.files import VERSION, ModelError
from plagcheck.meaning.models import Embedding
from plagcheck.reports.leads import BY_MEANING
from plagcheck.reports.models import Search
from plagcheck.reports.searches import LaterSearch, Postponed, SearchFailed

LONGEST_PREPARATION = timedelta(hours=24)  # a slow download, or indexing after a restore


@transaction.atomic
def choose(on: bool) -> None:
    """Turning it on again also tries again what has failed."""
    setup.note(chosen=on, failure="", failed_at=None)
    backlog.start_over()
    if on:
        CATCH_UP.enqueue([CATCH_UP.name])


def _embed_and_compare(document: Document, paper: Submission | None = None) -> None:
    try:
        if not vectors.write_more(document, setup.ready_model()):
            raise Postponed(timedelta())
    except ModelError as error:
        raise SearchFailed(str(error)) from error
    comparing.compare(document, paper)


def _search(search: Search) -> None:
    _embed_and_compare(search.submission.document, search.submission)


def _embed_source(subject: str) -> None:
    if not setup.is_on():
        backlog.start_over()
        return
    for source in backlog.outstanding().filter(id=int(subject.removeprefix("source "))):
        try:
            _embed_and_compare(source)
        except Postponed as postponed:
            EMBED_SOURCE.enqueue([subject], delay=postponed.delay)
        except SearchFailed:
            backlog.start_over()


@receiver(documents_indexed)
def _follow_band_tables(documents: Sequence[Document], **_: Any) -> None:
    if setup.is_on():
        # `plagcheck reindex` writes band rows too, and changes nothing here.
        known = Embedding.objects.filter(document__in=documents, version=VERSION)
        compared_in = dict(known.values_list("document", "compared_in"))
        _ask_for([each for each in documents if compared_in.get(each.id) != each.scope])
    else:
        backlog.start_over()


def _ask_for(documents: Sequence[Document]) -> None:
    """A paper without a report is left out: its search follows the report."""
    published = {document.id for document in documents if document.scope in PUBLISHED}
    EMBED_SOURCE.enqueue(f"source {id}" for id in sorted(published))
    if others := {document.id for document in documents} - published:
        papers = Submission.objects.filter(document__in=others, status=Status.DONE)
        SEARCH.start(papers.values_list("id", flat=True))


def _catch_up(subject: str) -> None:
    """Asks for a batch, and gets in line behind it."""
    if not setup.is_on():
        return
    try:
        setup.ready_model()
    except Postponed as postponed:
        CATCH_UP.enqueue([subject], delay=postponed.delay)
    except SearchFailed:
        pass  # the page says why, and `_watch` asks again
    else:
        with transaction.atomic():
            if batch := backlog.take_batch():
                _ask_for(batch)
                CATCH_UP.enqueue([subject])


def _watch(subject: str) -> None:
    """Notices PLAGCHECK_MEANING, a new model, a restored backup, and what was left behind."""
    if not setup.is_on():
        backlog.start_over()
    elif not is_catching_up() and (backlog.may_exist() or index.lacking()):
        CATCH_UP.enqueue([CATCH_UP.name])


def is_catching_up() -> bool:
    return Job.objects.filter(subject=CATCH_UP.name).exists()


EMBED_SOURCE = Kind("embed-source", _embed_source, Priority.BULK)
CATCH_UP = Kind("meaning-catch-up", _catch_up, Priority.BULK, time_limit=LONGEST_PREPARATION)
WATCH = Kind("meaning-watch", _watch, Priority.REFRESH, every=timedelta(minutes=1))
SEARCH = LaterSearch(
    BY_MEANING, lambda assignment: setup.is_on(), _search, preparing=(EMBED_SOURCE, CATCH_UP)
)
