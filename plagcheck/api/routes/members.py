"""The people of a course, and the links that bring them in."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from plagcheck.accounts.models import User
from plagcheck.api import papers
from plagcheck.api.auth import Call
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.routes.courses import managed
from plagcheck.api.schemas import Id, In, Name, Out
from plagcheck.courses import invitations, members
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Invitation, Membership
from plagcheck.operations.refusals import Refused
from plagcheck.pages.addresses import absolute
from plagcheck.reviews import past_decisions

router = Router(tags=["Members"])

RoleName = Literal["teacher", "student"]


class RoleIn(In):
    role: RoleName = "student"


class MemberIn(RoleIn):
    username: Name


class MemberChange(In):
    role: RoleName


class MemberOut(Out):
    id: UUID
    """The account's."""
    username: str
    name: str
    role: RoleName


class MemberListing(Listing):
    role: RoleName | None = None


class InvitationOut(Out):
    id: UUID
    role: RoleName
    url: str | None
    """Null for a token that may only read: whoever has the address can join."""
    expires_at: datetime


@router.post("courses/{id}/members", response={201: MemberOut})
def add_member(request: Call, id: Id, body: MemberIn) -> MemberOut:
    """Adds someone from another of the caller's courses. An administrator may add anyone.

    Students who only hand in through the API need no account: they are the `author` of a
    submission. Someone who is a member already keeps their role.
    """
    course = managed(request.auth, id)
    user = _known(request.auth).filter(username=body.username).first()
    if user is None:
        message = "Nobody in your courses has this user name. Send them an invitation."
        raise Refused(404, "unknown_user", message)
    return _member(members.add_member(course, user, body.role))


@router.get("courses/{id}/members", response=Page[MemberOut])
def list_members(request: Call, id: Id, query: Query[MemberListing]) -> Page[MemberOut]:
    found = managed(request.auth, id).memberships.filter(**query.given(role="role"))
    return page(request, query, found.select_related("user"), _member, "id")


@router.patch("courses/{id}/members/{user}", response=MemberOut)
def change_member(request: Call, id: Id, user: Id, body: MemberChange) -> MemberOut:
    membership = _other_member(request.auth, id, user)
    return _member(members.set_role(membership.course, membership.user, body.role))


@router.delete("courses/{id}/members/{user}", response={204: None})
def remove_member(request: Call, id: Id, user: Id) -> None:
    """Their papers stay."""
    membership = _other_member(request.auth, id, user)
    members.remove_member(membership.course, membership.user)


@router.get("courses/{id}/members/{user}/decisions", response=Page[papers.SubmissionOut])
def list_decisions(
    request: Call, id: Id, user: Id, query: Query[Listing]
) -> Page[papers.SubmissionOut]:
    """Their papers that have a decision, in all of the caller's courses, except blind ones."""
    viewer = request.auth
    membership = get_object_or_404(managed(viewer, id).memberships.all(), user=user)
    found = papers.loaded(past_decisions.decided(viewer, membership.user))
    return page(request, query, found, lambda paper: papers.describe(viewer, paper))


@router.post("courses/{id}/invitations", response={201: InvitationOut})
def create_invitation(request: Call, id: Id, body: RoleIn) -> InvitationOut:
    """A link for students serves a class, and replaces the last. A teacher's works once."""
    course = managed(request.auth, id)
    return _invitation(request, invitations.create(request.auth.user, course, body.role))


@router.get("courses/{id}/invitations", response=list[InvitationOut])
def list_invitations(request: Call, id: Id) -> list[InvitationOut]:
    return [_invitation(request, each) for each in invitations.current(managed(request.auth, id))]


@router.delete("courses/{id}/invitations/{invitation}", response={204: None})
def withdraw_invitation(request: Call, id: Id, invitation: Id) -> None:
    get_object_or_404(managed(request.auth, id).invitations.all(), id=invitation).delete()


def _known(viewer: Viewer) -> QuerySet[User]:
    """Otherwise, guessing user names would list the people of another integration's courses."""
    if viewer.is_administrator:
        return User.objects.all()
    met = Q(memberships__course__in=viewer.taught_courses())
    return User.objects.filter(met, is_integration=False)


def _other_member(viewer: Viewer, course: str, user: str) -> Membership:
    membership = get_object_or_404(managed(viewer, course).memberships.all(), user=user)
    if membership.user == viewer.user and not viewer.user.is_superuser:
        raise Refused(409, "conflict", "This would lock you out. Ask another of its teachers.")
    return membership


def _member(membership: Membership) -> MemberOut:
    user = membership.user
    return MemberOut.model_validate(
        {"id": user.id, "username": user.username, "name": str(user), "role": membership.role}
    )


def _invitation(request: Call, invitation: Invitation) -> InvitationOut:
    url = None if request.token.read_only else absolute(request, invitations.path(invitation))
    return InvitationOut.model_validate(vars(invitation) | {"url": url})
