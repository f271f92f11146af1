"""What the token's owner has been told, and how they want to be."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Query, Router

from plagcheck.api.auth import Call
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.schemas import UNCHANGED, Id, In, Out
from plagcheck.notices import preferences, reading
from plagcheck.notices.models import Notice
from plagcheck.operations.refusals import Refused

router = Router(tags=["Notices"])

WayName = Literal["mail", "here", "off"]


class NoticeOut(Out):
    id: UUID
    topic: str
    """`failed`, `feedback`, `risen` or `digest`."""
    text: str
    lines: list[str]
    """A digest's, one for each assignment."""
    submission: UUID | None
    created_at: datetime
    read: bool


class NoticeListing(Listing):
    unread: bool = False


class WaysIn(In):
    """`mail` means in the product and by e-mail, and `here` in the product only."""

    failed: WayName = UNCHANGED
    feedback: WayName = UNCHANGED
    risen: WayName = UNCHANGED
    digest: WayName = UNCHANGED


class WaysOut(Out):
    failed: WayName
    feedback: WayName
    risen: WayName
    digest: WayName


@router.get("notices", response=Page[NoticeOut])
def list_notices(request: Call, query: Query[NoticeListing]) -> Page[NoticeOut]:
    """An integration gets none: it has webhooks."""

    def describe(notice: Notice) -> NoticeOut:
        message = reading.message(request.auth, notice)
        plain = {"lines": [line.text for line in message.lines], "submission": notice.submission_id}
        return NoticeOut.model_validate(
            vars(notice) | plain | {"text": message.text, "read": message.read}
        )

    found = reading.visible(request.auth)
    return page(request, query, found.filter(read_at=None) if query.unread else found, describe)


@router.post("notices/{id}/read", response={204: None})
def mark_notice_read(request: Call, id: Id) -> None:
    notice = get_object_or_404(reading.visible(request.auth), id=id)
    reading.mark_read(Notice.objects.filter(id=notice.id))


@router.get("notice-settings", response=WaysOut)
def get_notice_settings(request: Call) -> dict[str, str]:
    return preferences.of(request.auth.user)


@router.patch("notice-settings", response=WaysOut)
def change_notice_settings(request: Call, body: WaysIn) -> dict[str, str]:
    if request.auth.only_courses is not None:
        raise Refused(403, "forbidden", "A token for some courses cannot change its account.")
    preferences.choose(request.auth.user, body.model_dump(exclude_unset=True))
    return preferences.of(request.auth.user)
