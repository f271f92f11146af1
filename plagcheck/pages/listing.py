"""Pages of a list, and submissions as a list may show them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.courses.naming import author_label, file_label, is_masked
from plagcheck.reports.models import Report
from plagcheck.reviews import cautions, threads
from plagcheck.reviews.inbox import LEAST_SHOWN, MOVED
from plagcheck.reviews.models import Decision

PAGE_SIZE = 50


@dataclass(frozen=True, slots=True)
class Row:
    """Templates take names, scores and decisions from here, never from `paper`."""

    paper: Submission
    author: str
    file: str
    score: float | None
    cautions: list[str]
    decision: Decision | None
    feedback: str = ""
    """How far shared feedback has come: "commented", "answered", or nothing."""

    @property
    def later_score(self) -> float:
        return self.paper.report.later_score if self.score else 0

    @property
    def moved(self) -> bool:
        """The score is no longer the one that was decided on: a later paper may have matched."""
        seen = self.decision.score if self.decision else None
        return seen is not None and self.score is not None and abs(self.score - seen) >= MOVED

    @property
    def waits(self) -> bool:
        """As `inbox.TO_REVIEW` has it."""
        if self.score is None:
            return False
        if self.decision:
            return self.score >= (self.decision.score or 0) + MOVED
        return self.score >= LEAST_SHOWN or bool(self.cautions)


def page_of(
    request: HttpRequest, items: QuerySet[Any] | Sequence[Any], size: int = PAGE_SIZE
) -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get("page"))


def newest_first(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    related = ("assignment__course", "author", "document", "report", "decision")
    loaded = submissions.select_related(*related).defer("document__text", "document__structure")
    return loaded.order_by("-created_at", "id")


def rows(viewer: Viewer, submissions: Iterable[Submission]) -> list[Row]:
    papers = list(submissions)
    cautions.load(papers)
    stages = threads.stages(papers)
    return [replace(row(viewer, paper), feedback=stages.get(paper.id, "")) for paper in papers]


def row(viewer: Viewer, paper: Submission) -> Row:
    sight = viewer.sight(paper)
    report: Report | None = getattr(paper, "report", None)
    return Row(
        paper,
        author_label(viewer, paper),
        "" if is_masked(viewer, paper) else file_label(viewer, paper),
        report.score if report and sight >= Sight.SCORE else None,
        cautions.labels(paper) if sight == Sight.REVIEW else [],
        getattr(paper, "decision", None) if sight == Sight.REVIEW else None,
    )
