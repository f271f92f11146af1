"""Short-lived links that open one report without a login."""

from datetime import datetime, timedelta
from typing import Literal

from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Router
from pydantic import Field

from plagcheck.api.auth import Call
from plagcheck.api.errors import invalid
from plagcheck.api.schemas import Id, In, Label, Out
from plagcheck.courses.access import Sight
from plagcheck.operations.refusals import Refused
from plagcheck.pages.addresses import absolute
from plagcheck.reviews import links

router = Router(tags=["Reports"])

LONGEST = timedelta(days=1)  # a link cannot be revoked, so it must end soon by itself


class LinkIn(In):
    view: Literal["student", "reviewer"] = "student"
    """A student's view shows no more than the assignment's `student_view` allows."""
    may_review: bool = False
    """Lets the holder of a reviewer's link exclude and decide."""
    may_answer: bool = False
    """Lets the holder of a student's link answer comments. For integrations, and the author."""
    actor: Label = ""
    """The holder's name, for the audit trail."""
    frame_origin: Label = ""
    """Who may show the page in a frame, as in `https://lms.example`."""
    seconds: int = Field(int(links.LIFETIME.total_seconds()), ge=1, le=int(LONGEST.total_seconds()))


class LinkOut(Out):
    url: str
    expires_at: datetime


@router.post("submissions/{id}/links", response={201: LinkOut})
def create_link(request: Call, id: Id, body: LinkIn) -> LinkOut:
    """Whoever has the address can open the report: make one for each click, and store none."""
    viewer, lifetime = request.auth, timedelta(seconds=body.seconds)
    submission = get_object_or_404(viewer.submissions(), id=id)
    sight = Sight.REVIEW if body.view == "reviewer" else Sight.REPORT
    if sight == Sight.REVIEW and viewer.sight(submission) < Sight.REVIEW:
        raise Refused(403, "forbidden", "Only the course's teachers make a reviewer's link.")
    if body.may_review and sight < Sight.REVIEW:
        raise invalid("may_review: This needs the view `reviewer`.")
    if body.may_answer and sight == Sight.REVIEW:
        raise invalid("may_answer: This needs the view `student`.")
    if body.may_answer and not (viewer.user.is_integration or viewer.wrote(submission)):
        raise Refused(403, "forbidden", "A teacher cannot answer in a student's place.")
    expires_at = timezone.now() + lifetime
    try:
        path = links.issue(
            submission,
            sight,
            by=viewer.user,
            may_review=body.may_review,
            may_answer=body.may_answer,
            actor=body.actor,
            frame_origin=body.frame_origin,
            lifetime=lifetime,
        )
    except ValueError as error:
        raise invalid(f"frame_origin: {error}") from error
    return LinkOut(url=absolute(request, path), expires_at=expires_at)
