"""Groups of students who hand in together."""

from typing import Annotated
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from plagcheck.accounts.models import User
from plagcheck.api.auth import Call
from plagcheck.api.errors import invalid
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.routes.courses import managed
from plagcheck.api.schemas import Id, In, Name, Out
from plagcheck.courses import enrolment
from plagcheck.courses.models import Author, Role
from plagcheck.reports import groups

router = Router(tags=["Members"])


class GroupIn(In):
    name: Name
    members: Annotated[list[UUID], Field(max_length=1000)] = []
    """Students of the course. Each sees all that the group hands in."""


class GroupOut(Out):
    id: UUID
    name: str
    author: str
    """Give this as a submission's `author` to hand in for the group."""
    members: list[UUID]


@router.post("courses/{id}/groups", response={201: GroupOut})
def create_group(request: Call, id: Id, body: GroupIn) -> GroupOut:
    return _save(enrolment.new_group(managed(request.auth, id)), body)


@router.get("courses/{id}/groups", response=Page[GroupOut])
def list_groups(request: Call, id: Id, query: Query[Listing]) -> Page[GroupOut]:
    """A student gets their own."""
    viewer = request.auth
    course = get_object_or_404(viewer.courses(), id=id)
    found = enrolment.groups(course).prefetch_related("users")
    if not viewer.teaches(course.id):
        found = found.filter(users=viewer.user)
    return page(request, query, found, _describe, "name")


@router.put("courses/{id}/groups/{group}", response=GroupOut)
def change_group(request: Call, id: Id, group: Id, body: GroupIn) -> GroupOut:
    return _save(get_object_or_404(enrolment.groups(managed(request.auth, id)), id=group), body)


@router.delete("courses/{id}/groups/{group}", response={204: None})
def delete_group(request: Call, id: Id, group: Id) -> None:
    groups.delete(get_object_or_404(enrolment.groups(managed(request.auth, id)), id=group))


def _save(group: Author, body: GroupIn) -> GroupOut:
    students = User.objects.filter(
        id__in=body.members, memberships__course=group.course, memberships__role=Role.STUDENT
    )
    if students.count() < len(set(body.members)):
        raise invalid("members: Each must be a student of the course.")
    groups.save(group, body.name, list(students))
    return _describe(group)


def _describe(group: Author) -> GroupOut:
    members = sorted(user.id for user in group.users.all())
    return GroupOut(id=group.id, name=group.name, author=group.key, members=members)
