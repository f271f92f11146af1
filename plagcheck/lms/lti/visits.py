"""A launch's hold on one assignment. It travels in the address, since a frame may get no cookie."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.core import signing
from django.db.models import QuerySet
from django.http import Http404

from plagcheck.accounts import languages
from plagcheck.accounts.models import User
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.lms.lti import places
from plagcheck.lms.lti.framing import ANYWHERE, expired
from plagcheck.lms.models import Context
from plagcheck.reviews import actions, links

# Longer lets a teacher work through a class; shorter makes an address left in a shared computer's
# history useless sooner.
LIFETIME = timedelta(hours=2)
_SALT = "lti.visit"


@dataclass(frozen=True, slots=True)
class Visit:
    secret: str
    viewer: Viewer
    assignment: Assignment

    @property
    def teaches(self) -> bool:
        return self.viewer.teaches(self.assignment.course_id)

    @property
    def takes_uploads(self) -> bool:
        """An LMS's own assignment gets its papers from the LMS alone."""
        return self.assignment.external_id.startswith(places.LINK) and not self.teaches

    def submissions(self) -> QuerySet[Submission]:
        return self.viewer.submissions().filter(assignment=self.assignment)

    def configure(self, settings: dict[str, Any]) -> None:
        if not self.teaches:
            raise Http404
        actions.configure(self.viewer, self.assignment, **settings)


def begin(viewer: Viewer, assignment: Assignment) -> str:
    return signing.dumps([viewer.user.id.hex, assignment.id.hex], salt=_SALT)


def resume(secret: str) -> Visit:
    """The role is read anew each time, and a platform that is switched off ends its visits."""
    try:
        user_id, assignment_id = signing.loads(secret, salt=_SALT, max_age=LIFETIME)
    except signing.BadSignature as error:
        raise expired() from error
    user = User.objects.filter(id=user_id, is_active=True).first()
    context = Context.objects.filter(course__assignments=assignment_id).first()
    if not (user and context and context.deployment.allowed):
        raise expired()
    languages.activate(user.language)
    viewer = places.viewer_in(context.course, user)
    assignment = viewer.assignments().filter(id=assignment_id).select_related("course").first()
    if assignment is None:
        raise expired()
    return Visit(secret, viewer, assignment)


def report_link(viewer: Viewer, submission: Submission) -> str:
    sight = Sight.REVIEW if viewer.teaches(submission.assignment.course_id) else Sight.REPORT
    return links.issue(
        submission,
        sight,
        by=viewer.user,
        may_review=True,
        may_answer=True,
        frame_origin=ANYWHERE,
        locale=viewer.user.language,
    )
