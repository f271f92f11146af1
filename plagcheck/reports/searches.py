"""The searches that follow a paper's first report, and how far each has come.

A later search only finds more sources. It names them as leads, and a refresh aligns and scores
them. An app registers its search by making a `LaterSearch` in a module that its `ready` imports.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal
from uuid import UUID

from django.db import transaction
from django.dispatch import receiver
from django.utils.translation import gettext as _

from plagcheck.corpus.models import Document
from plagcheck.courses.models import Assignment, Submission
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.reports import checking
from plagcheck.reports.models import Lead, Search, Stage
from plagcheck.reports.signals import report_event

FIRST = ("papers", "library")
LATER = ("web", "meaning")
# The pauses after each failure in a row. The last is repeated until the search succeeds.
PAUSES = [timedelta(seconds=seconds) for seconds in (5, 20, 60, 300, 900, 3600, 6 * 3600)]
# A search reads as pending through this many failures: fewer alarms, against a later warning.
TOLERATED_FAILURES = 2

SearchStatus = Literal["done", "pending", "failed", "off"]


class SearchFailed(Exception):
    """The search is tried again. The message tells the teacher why it failed."""


class Postponed(Exception):
    """Nothing is wrong, but the search has to go on later. It stays pending."""

    def __init__(self, delay: timedelta, reason: str = "") -> None:
        super().__init__(reason)
        self.delay = delay


@dataclass(frozen=True, slots=True)
class LaterSearch:
    name: str
    """One of `LATER`."""
    is_on: Callable[[Assignment], bool]
    run: Callable[[Search], None]
    """Calls `add_leads`, and may raise SearchFailed or Postponed. It must be safe to call again.

    What it puts into `search.progress` is kept for its next run, also when it raises those.
    """
    preparing: Sequence[Kind] = ()
    """Jobs that make stored documents known to the search. Any may change any report."""

    def __post_init__(self) -> None:
        REGISTERED[self.name] = self

    def start(self, submissions: Iterable[UUID]) -> None:
        """Search, or search anew, for papers that have a report."""
        ids = list(submissions)
        Search.objects.bulk_create(
            [Search(submission_id=id, name=self.name) for id in ids],
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["submission", "name"],
            update_fields=["stage", "reason", "failures", "progress", "updated_at"],
        )
        SEARCH.enqueue(f"{self.name} {id}" for id in ids)


REGISTERED: dict[str, LaterSearch] = {}


@dataclass(frozen=True, slots=True)
class SearchView:
    name: str
    status: SearchStatus
    reason: str = ""
    """Why it waits or has failed, or what a finished search left out."""
    providers: tuple[str, ...] = ()


def of(submission: Submission) -> list[SearchView]:
    """What was looked through for a paper that has a report."""
    rows = submission.searches.values_list("name", "stage", "reason", "providers")
    found = {
        name: SearchView(name, _STATUSES[stage], reason, tuple(providers))
        for name, stage, reason, providers in rows
    }
    later = [found.get(name, SearchView(name, "off")) for name in LATER]
    return [*(SearchView(name, "done") for name in FIRST), *later]


def planned(assignment: Assignment) -> list[str]:
    """The later searches that a paper would get if it were handed in now."""
    return [name for name in LATER if name in REGISTERED and REGISTERED[name].is_on(assignment)]


@transaction.atomic
def add_leads(submission_id: UUID, name: str, evidence: Mapping[int, Any]) -> None:
    """Have every later check align these documents, given by id with what the search knows."""
    # The locks keep them from being deleted before the commit.
    if not Submission.objects.select_for_update(no_key=True).filter(id=submission_id).values("id"):
        return
    sources = Document.objects.select_for_update(no_key=True).filter(id__in=evidence)
    Lead.objects.bulk_create(
        [
            Lead(submission_id=submission_id, source_id=id, search=name, evidence=evidence[id])
            for id in sources.order_by("id").values_list("id", flat=True)
        ],
        update_conflicts=True,
        unique_fields=["submission", "source", "search"],
        update_fields=["evidence", "new"],
    )


_STATUSES: dict[str, SearchStatus] = {
    Stage.SEARCHING: "pending",
    Stage.SCORING: "pending",
    Stage.DONE: "done",
    Stage.FAILED: "failed",
}


@receiver(report_event)
def _follow_first_report(submissions: list[Submission], event: str, **_: Any) -> None:
    if event == "done":
        for name in planned(submissions[0].assignment):
            REGISTERED[name].start(paper.id for paper in submissions)


def _unfinished(subject: str) -> Iterable[Search]:
    name, submission = subject.split()
    searches = Search.objects.filter(stage__in=[Stage.SEARCHING, Stage.FAILED])
    related = searches.select_related("submission__document", "submission__assignment")
    return related.filter(name=name, submission__id=submission)


def _search(subject: str) -> None:
    for search in _unfinished(subject):
        if search.name not in planned(search.submission.assignment):
            search.delete()
            continue
        search.reason = ""
        try:
            REGISTERED[search.name].run(search)
        except Postponed as postponed:
            search.stage, search.reason = Stage.SEARCHING, str(postponed)
            _save(search, again_in=postponed.delay)
        except SearchFailed as failure:
            _fail(search, str(failure))
        else:
            search.stage, search.progress = Stage.SCORING, {}
            _save(search)


def _fail(search: Search, reason: str) -> None:
    pause = PAUSES[min(search.failures, len(PAUSES) - 1)]
    search.failures, search.reason = search.failures + 1, reason
    search.stage = Stage.FAILED if search.failures > TOLERATED_FAILURES else Stage.SEARCHING
    _save(search, again_in=pause)


@transaction.atomic
def _save(search: Search, again_in: timedelta | None = None) -> None:
    # Not if the paper was deleted, or the search started anew, while it ran.
    same = Search.objects.filter(id=search.id, updated_at=search.updated_at)
    if same.select_for_update().values("id"):
        search.save()
        if again_in is not None:
            SEARCH.enqueue([f"{search.name} {search.submission_id}"], delay=again_in)
    # What an unfinished search has found so far is shown as well.
    if again_in is None or Lead.objects.filter(submission=search.submission_id, new=True).exists():
        SCORE_LEADS.enqueue([search.submission_id])


def _give_up_search(subject: str) -> None:
    for search in _unfinished(subject):
        search.failures = max(search.failures, len(PAUSES))
        _fail(search, _("The search broke off several times. The server's log has the cause."))


def _score_leads(subject: str) -> None:
    """A search is done only once the report has its leads, so that no score is final too soon."""
    finished = list(Search.objects.filter(submission__id=subject, stage=Stage.SCORING).only("id"))
    if leads := list(Lead.objects.filter(submission__id=subject, new=True).only("id")):
        checking.check(checking.loaded([subject]), announce=False)
        Lead.objects.filter(id__in=[lead.id for lead in leads]).update(new=False)
    scored = Search.objects.filter(id__in=[search.id for search in finished], stage=Stage.SCORING)
    scored.update(stage=Stage.DONE)


def _give_up_scoring(subject: str) -> None:
    for search in Search.objects.filter(submission__id=subject, stage=Stage.SCORING):
        search.failures = max(search.failures, len(PAUSES))
        _fail(search, _("What the search found could not be added to the report."))


# Its subject is the search's name and the submission's id, so that no refresh waits for it.
SEARCH = Kind("search", _search, Priority.SEARCH, _give_up_search)
SCORE_LEADS = Kind("score-leads", _score_leads, Priority.REFRESH, _give_up_scoring)
