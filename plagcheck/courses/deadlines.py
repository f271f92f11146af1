"""Until when, and how often, a student may hand in. Teachers and LMSs are not bound by it."""

from dataclasses import dataclass

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from plagcheck.accounts.models import User
from plagcheck.accounts.time_zones import deadline
from plagcheck.corpus.models import Status
from plagcheck.courses.models import Assignment, Author
from plagcheck.operations.refusals import Refused


@dataclass(frozen=True, slots=True)
class Allowance:
    left: int | None
    """Files that may still be handed in. None: any number."""
    refusal: Refused | None


def allowance(assignment: Assignment, student: User, author: Author | None = None) -> Allowance:
    """What they sent alone and in groups counts together; a file that failed does not count."""
    if assignment.closes_at and timezone.now() > assignment.closes_at:
        message = _("This assignment closed on %(time)s. Ask your teacher.")
        message %= {"time": deadline(assignment.closes_at)}
        return Allowance(0, Refused(409, "closed", message))
    if assignment.max_resubmissions is None:
        return Allowance(None, None)
    theirs = Q(author__in=student.authorships.all()) | Q(author=author)
    sent = assignment.submissions.filter(theirs, collected=False).exclude(status=Status.FAILED)
    most = assignment.max_resubmissions + 1
    if (left := most - sent.count()) > 0:
        return Allowance(left, None)
    message = ngettext(
        "This assignment takes %(most)d file from you, and has it. Ask your teacher.",
        "This assignment takes %(most)d files from you, and has them. Ask your teacher.",
        most,
    )
    return Allowance(0, Refused(409, "resubmission_limit", message % {"most": most}))


def contradictions(assignment: Assignment) -> dict[str, str]:
    """Settings that do not go together, by the name of the one to mend."""
    found = {}
    if assignment.due_at and assignment.closes_at and assignment.closes_at < assignment.due_at:
        found["closes_at"] = _("The cut-off cannot be before the due date.")
    if assignment.hold_reports and not assignment.due_at:
        found["hold_reports"] = _("Set a due date, until which the results are held back.")
    return found
