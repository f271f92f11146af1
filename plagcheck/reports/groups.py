"""Changing a course's groups, with the reports following."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.courses.members import MembershipError
from plagcheck.courses.models import Author
from plagcheck.reports import authorship
from plagcheck.reports.tasks import REFRESH


@transaction.atomic
def save(group: Author, name: str, students: Collection[User]) -> None:
    group.name = name
    group.save()
    moved = set(group.users.all()) ^ set(students)
    group.users.set(students)
    # A member's papers and the group's are each other's drafts, and not scored against each other.
    if moved:
        REFRESH.enqueue(authorship.concerned(group, moved))


def delete(group: Author) -> None:
    try:
        group.delete()
    except ProtectedError:
        message = _("This group has handed in work. Delete its papers first.")
        raise MembershipError(message) from None
