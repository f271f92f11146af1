"""Lists of submissions for a reviewer: filtered, sorted and counted in the database."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, UUIDField
from django.db.models.functions import Cast, Coalesce, Lower
from django.utils.translation import gettext_lazy as _

from plagcheck.corpus.models import Status
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.courses.naming import with_labels
from plagcheck.jobs.models import Job
from plagcheck.reports.tasks import CHECK, REFRESH
from plagcheck.reviews import cautions
from plagcheck.reviews.models import Verdict

BAND_WIDTH = 10
BANDS = range(0, 100, BAND_WIDTH)
MOVED = 1  # points by which a score must differ from the one decided on, to be worth a second look
LEAST_SHOWN = 0.5  # lists show a lower score as 0%

IN_PROGRESS = Q(status__in=[Status.QUEUED, Status.PROCESSING])
UNDECIDED = Q(status=Status.DONE, decision=None)
RISEN = Q(decision__isnull=False, report__score__gte=Coalesce("decision__score", 0.0) + MOVED)
TO_REVIEW = UNDECIDED & (Q(report__score__gte=LEAST_SHOWN) | cautions.ANY) | RISEN
STATES = {
    "undecided": (_("To review"), TO_REVIEW),
    **{verdict.value: (verdict.label, Q(decision__verdict=verdict)) for verdict in Verdict},
    "risen": (_("Risen since the decision"), RISEN),
    "caution": (_("Score needs care"), cautions.ANY),
    "flagged": (_("Flagged"), Q(report__flags__0__isnull=False)),
    "late": (_("Late"), Q(collected=False, created_at__gt=F("assignment__due_at"))),
    "checking": (_("Being checked"), IN_PROGRESS),
    "failed": (_("Could not be read"), Q(status=Status.FAILED)),
}
SORTS: dict[str, F | Lower] = {
    "score": F("report__score"),
    "author": Lower("author_text"),
    "date": F("created_at"),
    "decision": F("decision__verdict"),
}


@dataclass(frozen=True, slots=True)
class Filters:
    search: str = ""
    course: UUID | None = None
    state: str = ""
    """A key of STATES."""
    band: int | None = None
    """One of BANDS."""
    sort: str = "-score"
    """A key of SORTS; a "-" before it reverses the order."""
    versions: bool = False
    """Also those that a later version has replaced."""


@dataclass(frozen=True, slots=True)
class Summary:
    total: int
    states: dict[str, int]
    bands: dict[int, int]


def coursework(viewer: Viewer) -> QuerySet[Submission]:
    """Quick checks are their owner's business, and stand in nobody's queue."""
    return viewer.reviewable_submissions().filter(assignment__course__personal=False)


def replaced() -> Exists:
    """By a later file for the same part of the paper, from one who is surely the same author.

    Files sent together stand side by side, and one that cannot be read replaces nothing.
    """
    later = Submission.objects.filter(
        author=OuterRef("author"),
        author__guessed=False,
        assignment=OuterRef("assignment"),
        part=OuterRef("part"),
        created_at__gt=OuterRef("created_at"),
    )
    return Exists(later.exclude(status=Status.FAILED))


def latest(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """And earlier versions that raised a concern, which handing in again must not bury."""
    concerns = Q(decision__verdict__in=[Verdict.DISCUSS, Verdict.CONFIRMED])
    return submissions.filter(~replaced() | concerns)


def waiting(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """Those that need a decision, or need it again, the highest score first."""
    return latest(submissions).filter(TO_REVIEW).order_by("-report__score", "id")


def select(submissions: QuerySet[Submission], filters: Filters) -> QuerySet[Submission]:
    """With all that a row shows, so that showing it costs no further query."""
    rows = with_labels(submissions if filters.versions else latest(submissions))
    rows = rows.filter(*search_conditions(filters.search))
    if filters.course:
        rows = rows.filter(assignment__course=filters.course)
    if filters.state:
        rows = rows.filter(STATES[filters.state][1])
    if filters.band is not None:
        rows = rows.filter(_in_band(filters.band))
    column = SORTS[filters.sort.removeprefix("-")]
    order = column.desc if filters.sort.startswith("-") else column.asc
    return (
        cautions.annotated(rows)
        .annotate(is_replaced=replaced())
        .select_related("assignment__course", "author", "document", "report", "decision")
        .defer(
            "document__text", "document__structure", "assignment__template_text", "report__regions"
        )
        .order_by(order(nulls_last=True), "id")  # the id is random, so ties give no name away
    )


def search_conditions(search: str) -> list[Q]:
    """For submissions `with_labels`."""
    return [Q(author_text__icontains=w) | Q(file_text__icontains=w) for w in search.split()]


def summarise(submissions: QuerySet[Submission]) -> Summary:
    """One query."""
    conditions: dict[Any, Q] = {name: condition for name, (_, condition) in STATES.items()}
    conditions |= {band: _in_band(band) for band in BANDS}
    counts = submissions.aggregate(
        total=Count("id"), **{f"n_{key}": Count("id", filter=q) for key, q in conditions.items()}
    )
    return Summary(
        counts["total"],
        {name: counts[f"n_{name}"] for name in STATES},
        {band: counts[f"n_{band}"] for band in BANDS},
    )


def is_busy(submissions: QuerySet[Submission], *, reviewing: bool = True) -> bool:
    """Whether any of them waits for a check or a refresh."""
    if not reviewing:
        # A refresh means that another paper has matched, which not every student may know.
        return submissions.filter(IN_PROGRESS).exists()
    jobs = Job.objects.filter(kind__in=[CHECK.name, REFRESH.name])
    return submissions.filter(id__in=jobs.values(paper=Cast("subject", UUIDField()))).exists()


def next_to_review(after: Submission, skipped: Collection[str] = ()) -> Submission | None:
    """The highest that waits. Those with the ids in `skipped` come last, and in that order."""
    others = waiting(after.assignment.submissions.exclude(id=after.id))
    if unseen := others.exclude(id__in=skipped).first():
        return unseen
    left = {str(paper.id): paper for paper in others}
    return next((left[id] for id in skipped if id in left), None)


def _in_band(band: int) -> Q:
    # Lists show whole numbers, and 9.6 belongs with the 10 that it is shown as.
    above = Q(report__score__gte=band - 0.5)
    return above if band == BANDS[-1] else above & Q(report__score__lt=band + BAND_WIDTH - 0.5)
