"""Keeps classmates' papers out of a student's quick check.

With them in it, a student could edit a friend's essay until it no longer matched, unseen.
"""

from collections.abc import Collection

from django.db.models import Q, QuerySet

from plagcheck.courses.models import Assignment, Author, Membership, Role, Submission


def withheld(submission: Submission, documents: Collection[int]) -> set[int]:
    """Those of the documents that this paper's report must not name."""
    course = submission.assignment.course
    if not documents or not course.personal or course.owner is None or course.owner.on_staff:
        return set()
    student = course.owner
    studied = Q(assignment__course__in=student.memberships.values("course")) | Q(
        assignment__course__in=student.authorships.values("course")
    )
    taught = student.memberships.filter(role=Role.TEACHER).values("course")
    classmates = (
        Submission.objects.filter(studied, document__in=documents)
        .filter(assignment__quick_check_matches=False)
        .exclude(assignment__course__in=taught)
        .exclude(author__users=student)
    )
    return set(classmates.values_list("document", flat=True))


def of_class(assignment: Assignment) -> QuerySet[Submission]:
    """The quick checks whose reports depend on this assignment's setting."""
    members = Membership.objects.filter(course=assignment.course_id).values("user")
    writers = Author.objects.filter(course=assignment.course_id).values("users")
    owned = Q(assignment__course__owner__in=members) | Q(assignment__course__owner__in=writers)
    return Submission.objects.filter(owned, assignment__course__personal=True)
