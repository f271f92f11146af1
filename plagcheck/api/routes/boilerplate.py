"""The text that most of an assignment's authors have."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Router

from plagcheck.api.auth import Call
from plagcheck.api.routes.assignments import taught
from plagcheck.api.schemas import Id, In, Out
from plagcheck.reports.models import Boilerplate
from plagcheck.reviews import actions

router = Router(tags=["Assignments"])


class BoilerplateOut(Out):
    id: UUID
    text: str
    authors: int
    """How many have it."""
    scored: bool


class BoilerplateChange(In):
    scored: bool


@router.get("assignments/{id}/boilerplate", response=list[BoilerplateOut])
def list_boilerplate(request: Call, id: Id) -> list[Boilerplate]:
    """Such as a declaration or the question. Matches with other papers do not score it."""
    return list(taught(request.auth, id).boilerplate.all())


@router.patch("assignments/{id}/boilerplate/{text}", response=BoilerplateOut)
def change_boilerplate(request: Call, id: Id, text: Id, body: BoilerplateChange) -> Boilerplate:
    """The assignment's reports follow in the background."""
    row = get_object_or_404(taught(request.auth, id).boilerplate, id=text)
    actions.score_boilerplate(request.auth, row, body.scored)
    return row
