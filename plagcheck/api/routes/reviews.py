"""What a reviewer does to a submission, and the trail that it leaves."""

from datetime import datetime
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Router
from pydantic import Field

from plagcheck.api.auth import Call
from plagcheck.api.papers import DecisionOut, VerdictName
from plagcheck.api.routes.reports import Named
from plagcheck.api.schemas import Id, In, Out
from plagcheck.courses.models import Submission
from plagcheck.reports import presentation
from plagcheck.reports.presentation import ExclusionView
from plagcheck.reviews import actions, trail
from plagcheck.reviews.models import Decision

router = Router(tags=["Reviews"])


class ExclusionIn(In):
    """A source, a stretch of the essay, or both for that stretch's matches with one source."""

    source: UUID | None = None
    """As the report names it."""
    start: int | None = None
    end: int | None = None


class ExclusionOut(Out):
    id: UUID
    source: Named | None
    start: int | None
    end: int | None
    created_at: datetime


class DecisionIn(In):
    verdict: VerdictName
    note: str = Field("", max_length=actions.MAX_NOTE)


class TrailLine(Out):
    at: datetime
    actor: str
    action: str
    """One of `decided`, `reopened`, `excluded`, `restored`, `exported`, `deleted`, `configured`,
    `attributed`, `commented`, `shared`, `uncommented`, `answered` and `replied`."""
    text: str
    note: str


@router.post("submissions/{id}/exclusions", response={201: ExclusionOut})
def create_exclusion(request: Call, id: Id, body: ExclusionIn) -> ExclusionView:
    """The score is current when this answers. Sent twice, it makes one exclusion."""
    submission = _reviewable(request, id)
    made = actions.exclude(request.auth, submission, **dict(body))
    source = presentation.names(request.auth, submission, [made.source_id]).get(made.source_id or 0)
    return ExclusionView(made.id, source, made.start, made.end, made.created_at)


@router.get("submissions/{id}/exclusions", response=list[ExclusionOut])
def list_exclusions(request: Call, id: Id) -> list[ExclusionView]:
    return presentation.exclusions(request.auth, _reviewable(request, id))


@router.delete("submissions/{id}/exclusions/{exclusion}", response={204: None})
def delete_exclusion(request: Call, id: Id, exclusion: Id) -> None:
    exclusions = _reviewable(request, id).exclusions.all()
    actions.restore(request.auth, get_object_or_404(exclusions, id=exclusion))


@router.put("submissions/{id}/decision", response=DecisionOut)
def decide(request: Call, id: Id, body: DecisionIn) -> Decision:
    """It replaces an earlier decision, and outlives every re-check."""
    return actions.decide(request.auth, _reviewable(request, id), body.verdict, body.note)


@router.get("submissions/{id}/decision", response=DecisionOut)
def get_decision(request: Call, id: Id) -> Decision:
    return get_object_or_404(Decision, submission=_reviewable(request, id))


@router.delete("submissions/{id}/decision", response={204: None})
def withdraw_decision(request: Call, id: Id) -> None:
    actions.reopen(request.auth, _reviewable(request, id))


@router.get("submissions/{id}/history", response=list[TrailLine])
def get_history(request: Call, id: Id) -> list[trail.Line]:
    """Who did what to it, oldest first."""
    return trail.lines(request.auth, _reviewable(request, id))


def _reviewable(request: Call, id: str) -> Submission:
    return get_object_or_404(request.auth.reviewable_submissions(), id=id)
