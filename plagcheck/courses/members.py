"""Who belongs to a course, and in which role."""

from collections.abc import Iterable
from itertools import combinations

from django.db import transaction
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.courses.enrolment import own_key
from plagcheck.courses.models import Author, Course, Membership, Role


class MembershipError(Exception):
    """The message says why a change was refused."""


def add_member(course: Course, user: User, role: str = Role.STUDENT) -> Membership:
    """Someone who is a member already keeps the role they have."""
    check_shared(course)
    return course.memberships.get_or_create(user=user, defaults={"role": role})[0]


@transaction.atomic
def set_role(course: Course, user: User, role: str) -> Membership:
    """Adds the user if need be."""
    check_shared(course)
    if role != Role.TEACHER:
        _withdraw_teachers_links(course, user)
    return course.memberships.update_or_create(user=user, defaults={"role": role})[0]


@transaction.atomic
def remove_member(course: Course, user: User) -> None:
    """Their work stays, and they can still open it. They leave their groups, which work on."""
    check_shared(course)
    _withdraw_teachers_links(course, user)
    course.memberships.filter(user=user).delete()
    keep_work_related(user.authorships.filter(course=course))
    user.authorships.remove(*user.authorships.filter(course=course).exclude(key=own_key(user)))


def keep_work_related(authors: Iterable[Author]) -> None:
    """For the authors of someone who leaves, or their groups would be scored for their drafts."""
    for one, other in combinations(authors, 2):
        if one.course_id == other.course_id:
            one.shared_a_member.add(other)


def _withdraw_teachers_links(course: Course, leaving: User) -> None:
    """Any teacher can read the unspent ones, and could come back through them."""
    if course.memberships.filter(user=leaving, role=Role.TEACHER).exists():
        course.invitations.filter(role=Role.TEACHER).delete()


def check_shared(course: Course) -> None:
    if course.personal:
        raise MembershipError(_("Quick checks are private to their owner. Create a course."))
