"""Who has handed in, of the students who have joined a course."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef
from django.db.models.functions import Lower

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Status
from plagcheck.courses.models import Assignment, Role


@dataclass(frozen=True, slots=True)
class Absentee:
    user: User
    tried: bool
    """They sent a file, which could not be read."""


@dataclass(frozen=True, slots=True)
class Attendance:
    students: int
    missing: int
    absentees: list[Absentee] | None
    """None under blind marking: who leaves this list when a paper arrives is its author."""
    unlinked: int
    """Papers whose authors have no account here, and may be among the missing."""


def of(assignment: Assignment) -> Attendance:
    papers = assignment.submissions.all()
    theirs = papers.filter(author__users=OuterRef("id"))
    students = User.objects.filter(
        memberships__course=assignment.course_id, memberships__role=Role.STUDENT, is_active=True
    )
    missing = students.exclude(Exists(theirs.exclude(status=Status.FAILED)))
    ordered = missing.annotate(tried=Exists(theirs)).order_by(Lower("name"), "username")
    absentees = [Absentee(user, user.tried) for user in ordered]
    return Attendance(
        students=students.count(),
        missing=len(absentees),
        absentees=None if assignment.blind else absentees,
        unlinked=papers.filter(author__users=None).count(),
    )
