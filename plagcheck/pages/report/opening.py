"""The two ways to a report, a session or a link, behind one value that every view takes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, Concatenate
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt

from plagcheck.accounts import languages
from plagcheck.corpus.models import Status
from plagcheck.courses import naming
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.operations import csp
from plagcheck.pages.report.outline import Outline
from plagcheck.pages.viewing import View, signed_in
from plagcheck.reports.presentation import present
from plagcheck.reviews import attribution, feedback, inbox, links, threads
from plagcheck.reviews.threads import Thread


@dataclass(frozen=True)
class Opened:
    viewer: Viewer
    submission: Submission
    path: str = ""
    """The report's own address; its parts lie below it."""

    @property
    def by_link(self) -> bool:
        return isinstance(self.viewer, links.LinkViewer)

    @property
    def sight(self) -> Sight:
        return self.viewer.sight(self.submission)

    @property
    def has_score(self) -> bool:
        return self.submission.status == Status.DONE and self.sight >= Sight.SCORE

    @property
    def has_report(self) -> bool:
        return self.has_score and self.sight >= Sight.REPORT

    @property
    def reviewing(self) -> bool:
        return self.sight == Sight.REVIEW

    @cached_property
    def may_review(self) -> bool:
        return self.viewer.reviewable_submissions().filter(id=self.submission.id).exists()

    @property
    def may_comment(self) -> bool:
        return self.may_review and not self.quick_check

    @property
    def may_answer(self) -> bool:
        return feedback.speaks_for_author(self.viewer, self.submission)

    @cached_property
    def threads(self) -> list[Thread]:
        return threads.of(self.viewer, self.submission)

    @cached_property
    def may_delete(self) -> bool:
        return self.viewer.deletable_submissions().filter(id=self.submission.id).exists()

    @property
    def quick_check(self) -> bool:
        return self.submission.assignment.course.personal

    @property
    def author(self) -> str:
        return naming.author_label(self.viewer, self.submission)

    @property
    def filename(self) -> str:
        return naming.file_label(self.viewer, self.submission)

    @property
    def is_masked(self) -> bool:
        return naming.is_masked(self.viewer, self.submission)

    @property
    def heading(self) -> str:
        return self.filename if self.quick_check else self.author

    @cached_property
    def versions(self) -> list[Submission]:
        """Newest first. A user's quick checks are unrelated files, not versions."""
        if self.quick_check or self.submission.author.guessed:
            return []
        own = self.viewer.submissions().filter(
            assignment=self.submission.assignment_id,
            author=self.submission.author_id,
            part=self.submission.part,
        )
        return list(own.select_related("report").order_by("-version"))

    @property
    def newer_version(self) -> Submission | None:
        """Not a file that was sent together with this one."""
        latest = next(iter(self.versions), self.submission)
        return latest if latest.created_at > self.submission.created_at else None

    @property
    def may_change_author(self) -> bool:
        named = not (self.by_link or self.quick_check or self.submission.assignment.blind)
        return named and self.may_review

    @cached_property
    def same_author_questions(self) -> list[tuple[Submission, str, str]]:
        """Each other paper, with what its author and its file are called."""
        others = [] if self.by_link else attribution.questions(self.viewer, self.submission)
        return [
            (other, naming.author_label(self.viewer, other), naming.file_label(self.viewer, other))
            for other in others
        ]

    @cached_property
    def others_waiting(self) -> int:
        papers = self.viewer.reviewable_submissions().exclude(id=self.submission.id)
        return inbox.waiting(papers.filter(assignment=self.submission.assignment_id)).count()

    @cached_property
    def outline(self) -> Outline:
        if not self.has_report:
            raise Http404
        return Outline(present(self.viewer, self.submission))


ReportPart = Callable[Concatenate[HttpRequest, Opened, ...], HttpResponseBase]


def by_session(view: ReportPart) -> View:
    @signed_in
    @wraps(view)
    def opening(request: HttpRequest, viewer: Viewer, id: UUID, **rest: Any) -> HttpResponseBase:
        return view(request, _open(viewer, id, reverse("report", args=[id])), **rest)

    return opening


def by_link(view: ReportPart) -> View:
    # No CSRF token: the secret in the address is the credential, and no cookie adds to it.
    @csrf_exempt
    @wraps(view)
    def opening(request: HttpRequest, secret: str, **rest: Any) -> HttpResponseBase:
        viewer = links.holder(secret)
        if viewer is None:
            # Anyone may frame this page: it holds nothing, and a blank frame explains nothing.
            return csp.allow(render(request, "report/expired.html", status=404), framed_by=["*"])
        languages.activate(viewer.link.language)
        path = reverse("shared-report", args=[secret])
        response = view(request, _open(viewer, viewer.link.submission_id, path), **rest)
        response["X-Robots-Tag"] = "noindex"
        if csp.HEADER in response:
            return response
        return csp.allow(response, framed_by=viewer.link.frame_origin.split())

    return opening


def _open(viewer: Viewer, id: UUID, path: str) -> Opened:
    related = viewer.submissions().select_related(
        "assignment__course", "author", "document", "report"
    )
    return Opened(viewer, get_object_or_404(related, id=id), path)
