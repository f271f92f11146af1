"""A paper's comments and answers, as one viewer may read them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from plagcheck.courses import mentions, naming
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.reviews import feedback, trail
from plagcheck.reviews.models import Comment


@dataclass(frozen=True, slots=True)
class Answer:
    id: UUID
    text: str
    writer: str
    by_author: bool
    created_at: datetime


@dataclass(frozen=True, slots=True)
class Thread:
    id: UUID
    text: str
    writer: str
    start: int | None
    end: int | None
    opening: str
    """The first words of the passage that it is about."""
    created_at: datetime
    shared_at: datetime | None
    open: bool
    """The author can answer."""
    answers: list[Answer]


def visible(viewer: Viewer, submission: Submission) -> QuerySet[Comment]:
    """What a teacher has shared reaches the author even where the report does not."""
    sight, comments = viewer.sight(submission), submission.comments.filter(parent=None)
    if sight == Sight.REVIEW:
        return comments
    return comments.exclude(shared_at=None) if sight else comments.none()


def stages(papers: Collection[Submission]) -> dict[UUID, str]:
    """For the papers with shared feedback: "answered" if the author had the last word."""
    shared = Comment.objects.filter(submission__in=papers).exclude(shared_at=None)
    in_order = shared.order_by("shared_at").values_list("submission", "by_author")
    return {paper: "answered" if by_author else "commented" for paper, by_author in in_order}


def of(viewer: Viewer, submission: Submission) -> list[Thread]:
    comments = visible(viewer, submission).order_by("created_at")
    comments = comments.prefetch_related("answers__author")
    essay = naming.shown_text(viewer, submission) if comments else ""
    return [_thread(viewer, comment, essay) for comment in comments]


def thread(viewer: Viewer, comment: Comment) -> Thread:
    return _thread(viewer, comment, naming.shown_text(viewer, comment.submission))


def _thread(viewer: Viewer, comment: Comment, essay: str) -> Thread:
    paper, start = comment.submission, comment.start
    answers = sorted(comment.answers.all(), key=lambda answer: answer.created_at)
    if viewer.sight(paper) < Sight.REVIEW:
        answers = _without_former_authors(paper, answers)
    return Thread(
        id=comment.id,
        text=comment.text,
        writer=comment.writer,
        start=start,
        end=comment.end,
        opening="" if start is None else trail.opening(essay, start, comment.end),
        created_at=comment.created_at,
        shared_at=comment.shared_at,
        open=comment.shared_at is not None and not feedback.is_closed(comment),
        answers=[_answer(viewer, paper, answer) for answer in answers],
    )


def _without_former_authors(paper: Submission, answers: list[Comment]) -> list[Comment]:
    """What they said, and what reviewers said back to them, is not for the paper's new author."""
    spoke = {answer.author_id for answer in answers if answer.by_author}
    return [
        answer
        for answer in answers
        if not (answer.author_id in spoke and _changed_hands(paper, answer))
        and not _has_left_group(paper, answer)
    ]


def _changed_hands(paper: Submission, answer: Comment) -> bool:
    then = answer.author
    return then is None or paper.author_id not in (then.id, then.merged_into_id)


def _has_left_group(paper: Submission, answer: Comment) -> bool:
    if not answer.by_author or answer.user_id is None:
        return False
    return not paper.author.users.filter(id=answer.user_id).exists()


def _answer(viewer: Viewer, paper: Submission, answer: Comment) -> Answer:
    text, writer = answer.text, answer.writer
    if answer.by_author:
        masked = naming.is_masked(viewer, paper)
        if masked:
            text = mentions.masked(text, {paper.author, answer.author or paper.author})
        # A reviewer may know which member of a group it was.
        named = viewer.sight(paper) == Sight.REVIEW and not masked
        if _changed_hands(paper, answer):
            writer = (named and (writer or str(answer.author or ""))) or _("Another student")
        else:
            writer = (named and writer) or naming.author_label(viewer, paper)
    return Answer(answer.id, text, writer, answer.by_author, answer.created_at)
