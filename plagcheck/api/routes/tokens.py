"""The caller's token, and narrower ones that it hands on."""

from datetime import datetime
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from plagcheck.accounts import tokens
from plagcheck.accounts.models import Token
from plagcheck.api.auth import Call
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.schemas import Id, In, Name, Out
from plagcheck.operations.refusals import Refused

router = Router(tags=["Tokens"])


class TokenIn(In):
    name: Name
    read_only: bool = False
    courses: list[Id] | None = Field(None, min_length=1, max_length=1000)
    """The only courses that it reaches."""


class TokenOut(Out):
    id: UUID
    name: str
    read_only: bool
    courses: list[UUID] | None
    created_at: datetime
    used_at: datetime | None
    revoked_at: datetime | None


class NewToken(TokenOut):
    token: str
    """Shown this once."""


class Caller(Out):
    id: UUID
    name: str
    is_administrator: bool
    token: TokenOut


@router.get("me", response=Caller)
def get_caller(request: Call) -> Caller:
    """Whose token this is, and how it is limited."""
    viewer = request.auth
    return Caller(
        id=viewer.user.id,
        name=str(viewer.user),
        is_administrator=viewer.is_administrator,
        token=TokenOut.model_validate(request.token),
    )


@router.post("tokens", response={201: NewToken})
def create_token(request: Call, body: TokenIn) -> NewToken:
    """Another token for the same account. It is revoked with the one that issued it."""
    parent = request.token
    if parent.courses is not None or parent.parent_id:
        message = "Only an unlimited token from an administrator can issue tokens."
        raise Refused(403, "forbidden", message)
    reachable = request.auth.courses()
    courses = [get_object_or_404(reachable, id=course).id for course in body.courses or []]
    secret = tokens.issue(
        parent.user, body.name, read_only=body.read_only, courses=courses or None, parent=parent
    )
    made = Token.objects.get(digest=tokens.digest(secret))
    return NewToken(**dict(TokenOut.model_validate(made)), token=secret)


@router.get("tokens", response=Page[TokenOut])
def list_tokens(request: Call, query: Query[Listing]) -> Page[TokenOut]:
    """Those that this token has issued."""
    return page(request, query, request.token.children.all(), TokenOut.model_validate)


@router.delete("tokens/{id}", response={204: None})
def revoke_token(request: Call, id: Id) -> None:
    """This token, or one that it has issued."""
    own = request.token.children.all() | Token.objects.filter(id=request.token.id)
    tokens.revoke(get_object_or_404(own, id=id))
