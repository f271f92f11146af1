"""The one access rule. Every page and route gets its objects from a `Viewer`."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from uuid import UUID

from django.db.models import Q, QuerySet

from plagcheck.accounts.models import User
from plagcheck.accounts.setup import CONSOLE_USERNAME
from plagcheck.corpus.models import LIBRARY, Document
from plagcheck.courses.models import (
    Assignment,
    Author,
    Course,
    Invitation,
    Role,
    StudentView,
    Submission,
)


class Sight(IntEnum):
    """How much of a submission someone sees. Each level includes those before it."""

    NOTHING = 0
    RECEIPT = 1
    SCORE = 2
    REPORT = 3
    REVIEW = 4


AUTHOR_SEES: dict[str, Sight] = {
    StudentView.NOTHING: Sight.RECEIPT,
    StudentView.SCORE: Sight.SCORE,
    StudentView.REPORT: Sight.REPORT,
}


@dataclass(frozen=True)
class Viewer:
    """Someone making one request. Roles are read once, so do not keep it for longer."""

    user: User
    only_courses: frozenset[UUID] | None = None
    """Narrows the user's rights, as a limited token does."""

    @property
    def is_administrator(self) -> bool:
        return self.user.is_superuser and self.only_courses is None

    @property
    def is_staff(self) -> bool:
        """May create courses and add library sources."""
        return self.user.on_staff and self.only_courses is None

    def teaches(self, course_id: UUID) -> bool:
        if self.only_courses is not None and course_id not in self.only_courses:
            return False
        return self.user.is_superuser or self._roles.get(course_id) == Role.TEACHER

    def courses(self) -> QuerySet[Course]:
        courses = Course.objects.all()
        if self.only_courses is not None:
            courses = courses.filter(id__in=self.only_courses)
        return courses if self.user.is_superuser else courses.filter(id__in=self._roles)

    def taught_courses(self) -> QuerySet[Course]:
        if self.user.is_superuser:
            return self.courses()
        return self.courses().filter(id__in=filter(self.teaches, self._roles))

    def shared_courses(self) -> QuerySet[Course]:
        """All but the personal ones, which hold quick checks."""
        return self.courses().filter(personal=False)

    def managed_courses(self) -> QuerySet[Course]:
        """Those whose settings and members may be changed."""
        return self.taught_courses().filter(personal=False)

    def managed_assignments(self) -> QuerySet[Assignment]:
        return Assignment.objects.filter(course__in=self.managed_courses())

    def invitations(self) -> QuerySet[Invitation]:
        if self.is_administrator:
            return Invitation.objects.all()
        return Invitation.objects.filter(course__in=self.managed_courses())

    def people(self) -> QuerySet[User]:
        """The accounts that may be changed. Those of programs are not people."""
        people = User.objects.filter(is_integration=False).exclude(username=CONSOLE_USERNAME)
        return people if self.is_administrator else people.none()

    def assignments(self) -> QuerySet[Assignment]:
        return Assignment.objects.filter(course__in=self.courses())

    def taught_assignments(self) -> QuerySet[Assignment]:
        return Assignment.objects.filter(course__in=self.taught_courses())

    def submissions(self) -> QuerySet[Submission]:
        """Those of which at least the receipt may be seen; `sight` says how much more."""
        taught = Q(assignment__course__in=self.taught_courses())
        return Submission.objects.filter(taught | Q(author__in=self._authors))

    def own_submissions(self) -> QuerySet[Submission]:
        return Submission.objects.filter(author__in=self._authors)

    def reviewable_submissions(self) -> QuerySet[Submission]:
        return Submission.objects.filter(assignment__course__in=self.taught_courses())

    def deletable_submissions(self) -> QuerySet[Submission]:
        """A student may delete a quick check, but not work that was handed in."""
        quick = Q(assignment__course__personal=True, author__in=self._authors)
        return Submission.objects.filter(Q(assignment__course__in=self.taught_courses()) | quick)

    def sight(self, submission: Submission) -> Sight:
        if self.teaches(submission.assignment.course_id):
            return Sight.REVIEW
        if not self.wrote(submission):
            return Sight.NOTHING
        if self._authors[submission.author_id]:
            return self.quick_check_sight
        return AUTHOR_SEES[submission.assignment.student_view_now]

    def reads_in_full(self, submission: Submission) -> bool:
        """As another paper's source: more of it than the matched passages."""
        return bool(self.sight(submission))

    def wrote(self, submission: Submission) -> bool:
        """Alone or in a group."""
        return submission.author_id in self._authors

    @cached_property
    def quick_check_sight(self) -> Sight:
        """A student's quick check shows no more than their strictest assignment does.

        Otherwise it would be a way to read the report that a teacher chose to withhold.
        """
        if self.user.on_staff:
            return Sight.REPORT
        studied = Q(course__in=self._roles) | Q(course__in=self.user.authorships.values("course"))
        taught = [course for course, role in self._roles.items() if role == Role.TEACHER]
        assignments = (
            Assignment.objects.filter(studied)
            .exclude(course__in=taught)
            .only("student_view", "hold_reports", "due_at")
        )
        return min((AUTHOR_SEES[a.student_view_now] for a in assignments), default=Sight.REPORT)

    @property
    def may_quick_check(self) -> bool:
        return self.quick_check_sight >= Sight.SCORE

    def library(self) -> QuerySet[Document]:
        sources = Document.objects.filter(scope=LIBRARY)
        return sources if self.is_staff else sources.none()

    def removable_sources(self) -> QuerySet[Document]:
        sources = self.library()
        return sources if self.is_administrator else sources.filter(added_by=self.user)

    @cached_property
    def _roles(self) -> dict[UUID, str]:
        # Over their own quick checks, someone has the rights that their account has today.
        own = Role.TEACHER if self.user.on_staff else Role.STUDENT
        memberships = self.user.memberships.values_list("course_id", "role", "course__personal")
        return {course: own if personal else role for course, role, personal in memberships}

    @cached_property
    def _authors(self) -> dict[UUID, bool]:
        """The user's authors, each with whether it is the one for quick checks."""
        authors = Author.objects.filter(users=self.user)
        if self.only_courses is not None:
            authors = authors.filter(course__in=self.only_courses)
        return dict(authors.values_list("id", "course__personal"))
