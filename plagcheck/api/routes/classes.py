"""An assignment's papers as a whole: their numbers, who shares with whom, and its trail."""

from datetime import datetime
from uuid import UUID

from ninja import Query, Router

from plagcheck.api.auth import Call
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.routes.assignments import taught
from plagcheck.api.routes.reviews import TrailLine
from plagcheck.api.schemas import Id, Out
from plagcheck.courses import attendance
from plagcheck.courses.naming import author_label
from plagcheck.reports import sharing
from plagcheck.reviews import inbox, trail
from plagcheck.reviews.models import Event

router = Router(tags=["Assignments"])


class Summary(Out):
    """Of each author's latest version."""

    total: int
    states: dict[str, int]
    """How many are in each `state` that submissions are listed by, `checking` or `failed`."""
    bands: dict[int, int]
    """How many scores fall in each ten points, by the lowest."""


class Absentee(Out):
    id: UUID
    """The account's."""
    name: str
    tried: bool
    """They sent a file, which could not be read."""


class Attendance(Out):
    students: int
    """Those who have joined the course."""
    missing: int
    absentees: list[Absentee] | None
    """Null under blind marking."""
    unlinked: int
    """Papers whose authors have no account, and may be among the missing."""


class Sharer(Out):
    submission: UUID
    author_name: str
    handed_in: datetime
    collected: bool
    """The time is that of a teacher's upload, and says nothing of who wrote first."""


class SharedText(Out):
    earlier: int
    later: int
    """Both are places in `members`."""
    words: int


class SharingGroup(Out):
    members: list[Sharer]
    """In the order of handing in."""
    links: list[SharedText]


class AssignmentLine(TrailLine):
    submission: UUID | None


@router.get("assignments/{id}/summary", response=Summary)
def get_summary(request: Call, id: Id) -> inbox.Summary:
    return inbox.summarise(inbox.latest(taught(request.auth, id).submissions.all()))


@router.get("assignments/{id}/attendance", response=Attendance)
def get_attendance(request: Call, id: Id) -> Attendance:
    """Who has not handed in."""
    found = attendance.of(taught(request.auth, id))
    named = [Absentee(id=a.user.id, name=str(a.user), tried=a.tried) for a in found.absentees or ()]
    return Attendance(
        students=found.students,
        missing=found.missing,
        absentees=None if found.absentees is None else named,
        unlinked=found.unlinked,
    )


@router.get("assignments/{id}/sharing", response=list[SharingGroup])
def list_sharing_groups(request: Call, id: Id) -> list[SharingGroup]:
    """The groups of authors whose essays share scored text."""

    def sharer(member: sharing.Member) -> Sharer:
        return Sharer(
            submission=member.paper.id,
            author_name=author_label(request.auth, member.paper),
            handed_in=member.handed_in,
            collected=member.collected,
        )

    return [
        SharingGroup.model_validate({"members": map(sharer, group.members), "links": group.links})
        for group in sharing.groups(taught(request.auth, id))
    ]


@router.get("assignments/{id}/history", response=Page[AssignmentLine])
def get_assignment_history(request: Call, id: Id, query: Query[Listing]) -> Page[AssignmentLine]:
    """Who did what to it and to its papers, oldest first."""

    def describe(event: Event) -> AssignmentLine:
        line = TrailLine.model_validate(trail.line(event))
        return AssignmentLine(**dict(line), submission=event.submission_id)

    return page(request, query, taught(request.auth, id).events.all(), describe)
