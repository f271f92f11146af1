"""How far each assignment has come, for the lists of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Count, Q

from plagcheck.corpus.models import Status
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment
from plagcheck.reviews import inbox


@dataclass(frozen=True, slots=True)
class Line:
    """For a student, the counts are of their own work."""

    assignment: Assignment
    teaching: bool
    papers: int = 0
    failed: int = 0
    undecided: int = 0


def lines(viewer: Viewer, assignments: Sequence[Assignment]) -> dict[UUID, Line]:
    counted = (
        inbox.latest(viewer.submissions().filter(assignment__in=assignments))
        .values_list("assignment")
        .annotate(
            papers=Count("id"),
            failed=Count("id", filter=Q(status=Status.FAILED)),
            undecided=Count("id", filter=inbox.TO_REVIEW),
        )
    )
    counts = {assignment: numbers for assignment, *numbers in counted}
    return {a.id: Line(a, viewer.teaches(a.course_id), *counts.get(a.id, ())) for a in assignments}
