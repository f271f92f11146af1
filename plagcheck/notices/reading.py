"""Notices in words. They name a course and an assignment, and nothing from or about a paper."""

from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.notices.models import Notice, Topic


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    path: str


@dataclass(frozen=True, slots=True)
class Message:
    id: UUID
    topic: str
    text: str
    path: str
    submission: Submission | None
    created_at: datetime
    read: bool
    lines: list[Line] = field(default_factory=list)
    """A digest's, one for each assignment."""


def visible(viewer: Viewer) -> QuerySet[Notice]:
    """By the viewer's rights of today: someone who has left a course hears no more of it."""
    for_reviewers = Q(topic=Topic.RISEN) | Q(comment__by_author=True)
    allowed = (
        Q(submission=None)
        | Q(submission__in=viewer.reviewable_submissions())
        | (Q(submission__in=viewer.own_submissions()) & ~for_reviewers)
    )
    related = ("submission__assignment__course", "submission__author", "comment")
    return viewer.user.notices.filter(allowed).select_related(*related)


def mark_read(notices: QuerySet[Notice]) -> None:
    notices.filter(read_at=None).update(read_at=timezone.now())


def message(viewer: Viewer, notice: Notice) -> Message:
    paper, lines = notice.submission, []
    if paper is None:
        text, path = _("What was handed in since your last digest"), reverse("home")
        lines = _digest(viewer, notice)
    else:
        text = _sentence(notice) % _place(paper.assignment)
        path = reverse("report", args=[paper.id]) + ("#feedback" if notice.comment else "")
    read = notice.read_at is not None
    return Message(notice.id, notice.topic, text, path, paper, notice.created_at, read, lines)


def _sentence(notice: Notice) -> str:
    if notice.topic == Topic.FAILED:
        return _("A file could not be read: %(assignment)s (%(course)s)")
    if notice.topic == Topic.RISEN:
        return _("A score rose after its decision: %(assignment)s (%(course)s)")
    if notice.comment and notice.comment.by_author:
        return _("A student answered a comment: %(assignment)s (%(course)s)")
    return _("Your teacher commented on your paper: %(assignment)s (%(course)s)")


def _digest(viewer: Viewer, notice: Notice) -> list[Line]:
    sentence = _(
        "%(assignment)s (%(course)s). New papers: %(new)d. Could not be read: %(failed)d. "
        "To review: %(waiting)d."
    )
    assignments = viewer.managed_assignments().filter(id__in=notice.counts).select_related("course")
    return [
        Line(
            sentence % (_place(assignment) | notice.counts[str(assignment.id)]),
            reverse("assignment", args=[assignment.id]),
        )
        for assignment in assignments.defer("template_text").order_by("course__name", "name")
    ]


def _place(assignment: Assignment) -> dict[str, str]:
    return {"assignment": assignment.name, "course": assignment.course.name}
