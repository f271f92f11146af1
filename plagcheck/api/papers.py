"""A submission as the API and its webhooks describe it to one viewer."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from django.db.models import QuerySet

from plagcheck.api.errors import Problem
from plagcheck.api.schemas import Out
from plagcheck.corpus.models import Status
from plagcheck.courses import naming
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.reviews import cautions

Progress = Literal["queued", "processing", "done", "failed"]
VerdictName = Literal["cleared", "discuss", "confirmed"]


class Outcome(Out):
    id: UUID
    external_id: str | None
    """Under blind marking, null for every account but the one that gave it."""
    course: UUID
    assignment: UUID
    status: Progress
    score: float | None
    """From 0 to 100. Null until the check is done, and for a student who may not see it."""
    error: Problem | None


class DecisionOut(Out):
    verdict: VerdictName
    note: str
    score: float | None
    """The score when it was decided."""
    reviewer: str
    decided_at: datetime


class SubmissionOut(Outcome):
    author: str | None
    """Your id for the student. Null under blind marking."""
    author_name: str
    """Under blind marking, a pseudonym."""
    filename: str
    sha256: str
    part: str | None
    """Which of a paper's several files it is. Null under blind marking."""
    version: int
    store: bool
    created_at: datetime
    late: bool
    flags: list[str]
    """The codes of the report's flags."""
    later_score: float | None
    """The part of `score` that comes from papers handed in later."""
    cautions: list[str]
    """Why even a low score needs a look, as `partly_unread`. Shown to reviewers only."""
    decision: DecisionOut | None
    """Shown to reviewers only."""


def loaded(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """With all that `describe` reads, and without what is large."""
    related = submissions.select_related("assignment", "author", "document", "report", "decision")
    return cautions.annotated(related).defer(
        "assignment__template_text",
        "document__text",
        "document__structure",
        "document__flags",
        "report__regions",
    )


def outcome(viewer: Viewer, submission: Submission) -> Outcome:
    scored = submission.status == Status.DONE and viewer.sight(submission) >= Sight.SCORE
    gave_it = submission.document.added_by_id == viewer.user.id
    hidden = not gave_it and naming.is_masked(viewer, submission)
    return Outcome.model_validate(
        {
            "id": submission.id,
            "external_id": None if hidden else submission.external_id,
            "course": submission.assignment.course_id,
            "assignment": submission.assignment_id,
            "status": submission.status,
            "score": submission.report.score if scored else None,
            "error": submission.error,
        }
    )


def describe(viewer: Viewer, submission: Submission) -> SubmissionOut:
    sight = viewer.sight(submission)
    readable = submission.status == Status.DONE and sight >= Sight.REPORT
    reviewed = readable and sight == Sight.REVIEW
    result = outcome(viewer, submission)
    return SubmissionOut(
        **dict(result),
        later_score=None if result.score is None else submission.report.later_score,
        author=None if naming.is_masked(viewer, submission) else submission.author.key,
        author_name=naming.author_label(viewer, submission),
        filename=naming.file_label(viewer, submission),
        sha256=submission.document.sha256,
        part=None if naming.is_masked(viewer, submission) else submission.part,
        version=submission.version,
        store=submission.store,
        created_at=submission.created_at,
        late=submission.is_late,
        flags=[flag["code"] for flag in submission.report.flags] if readable else [],
        cautions=cautions.codes(submission) if reviewed else [],
        decision=getattr(submission, "decision", None) if sight == Sight.REVIEW else None,
    )
