"""Comments on a paper, and its author's answers."""

from datetime import datetime
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Router
from pydantic import Field

from plagcheck.api.auth import Call
from plagcheck.api.schemas import Id, In, Out
from plagcheck.reviews import actions, feedback, threads
from plagcheck.reviews.models import Comment

router = Router(tags=["Feedback"])


class AnswerIn(In):
    text: str = Field(min_length=1, max_length=actions.MAX_NOTE)


class CommentIn(AnswerIn):
    start: int | None = None
    """With `end`, the passage that it is about. Without them, it is about the paper."""
    end: int | None = None
    shared: bool = False
    """Until it is shared, only reviewers see it."""


class AnswerOut(Out):
    id: UUID
    text: str
    writer: str
    by_author: bool
    """False for a reviewer's reply."""
    created_at: datetime


class CommentOut(Out):
    id: UUID
    text: str
    writer: str
    start: int | None
    end: int | None
    created_at: datetime
    shared_at: datetime | None
    open: bool
    """The author can answer: it is shared, and the paper was not cleared or confirmed since."""
    answers: list[AnswerOut]


@router.post("submissions/{id}/comments", response={201: CommentOut})
def create_comment(request: Call, id: Id, body: CommentIn) -> threads.Thread:
    """Sent twice, it makes one comment."""
    paper = get_object_or_404(request.auth.reviewable_submissions(), id=id)
    return threads.thread(request.auth, feedback.comment(request.auth, paper, **dict(body)))


@router.get("submissions/{id}/comments", response=list[CommentOut])
def list_comments(request: Call, id: Id) -> list[threads.Thread]:
    """Oldest first. An author gets those that were shared."""
    return threads.of(request.auth, get_object_or_404(request.auth.submissions(), id=id))


@router.post("submissions/{id}/comments/{comment}/share", response=CommentOut)
def share_comment(request: Call, id: Id, comment: Id) -> threads.Thread:
    return threads.thread(request.auth, feedback.share(request.auth, _find(request, id, comment)))


@router.post("submissions/{id}/comments/{comment}/answers", response={201: CommentOut})
def answer_comment(request: Call, id: Id, comment: Id, body: AnswerIn) -> threads.Thread:
    """The author's answer or, with a teacher's token, a reply. Gives the whole thread."""
    found = _find(request, id, comment)
    feedback.answer(request.auth, found, body.text)
    return threads.thread(request.auth, found)


@router.delete("submissions/{id}/comments/{comment}", response={204: None})
def withdraw_comment(request: Call, id: Id, comment: Id) -> None:
    """Only until it has an answer."""
    feedback.withdraw(request.auth, _find(request, id, comment))


def _find(request: Call, id: str, comment: str) -> Comment:
    paper = get_object_or_404(request.auth.submissions(), id=id)
    return get_object_or_404(threads.visible(request.auth, paper), id=comment)
