"""Canvas's groups. A notice names only the member who uploaded, so the others join as they come."""

from django.db import transaction

from plagcheck.accounts.models import User
from plagcheck.courses import enrolment
from plagcheck.courses.models import Assignment, Author
from plagcheck.lms.lti.claims import Message
from plagcheck.lms.wire import NAME_LENGTH, external_id
from plagcheck.reports import groups

_KIND = f"{enrolment.GROUP_PREFIX}lms"


@transaction.atomic
def place(assignment: Assignment, user: User, message: Message) -> Author | None:
    """Put the user in the group that the LMS names for this assignment, and in no other of it."""
    if "group_id" not in message.custom:
        return None
    group = None
    if group_id := message.variable("group_id"):
        group = enrolment.author_named(assignment.course, external_id(_KIND, group_id))
        name = group.name or message.variable("group_name")[:NAME_LENGTH]
        groups.save(group, name, {*group.users.all(), user})
    former = user.authorships.filter(key__startswith=_KIND, submissions__assignment=assignment)
    for left in set(former) - {group}:
        groups.save(left, left.name, set(left.users.all()) - {user})
    return group
