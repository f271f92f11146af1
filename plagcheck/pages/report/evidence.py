"""The report as one file that needs nothing else, and prints as a document."""

import base64
import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from plagcheck.corpus.originals import printable
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.operations import csp
from plagcheck.pages.report.highlights import Highlight, Painting
from plagcheck.pages.report.opening import Opened
from plagcheck.pages.report.outline import Entry, Match
from plagcheck.pages.report.sentences import Row
from plagcheck.reports import presentation
from plagcheck.reviews import audit, trail
from plagcheck.reviews.models import Action
from plagcheck.structure import Structure, clipped

_STYLES = Path(__file__).parents[1] / "static" / "plagcheck" / "report"


@dataclass(frozen=True, slots=True)
class Pair:
    match: Match
    rows: list[Row]


@dataclass(frozen=True, kw_only=True)
class AuthorViewer(Viewer):
    """A viewer who, for one export, sees no more than the essay's author may."""

    lender: Viewer
    essay: Submission

    def sight(self, submission: Submission) -> Sight:
        own = self.essay.shares_author(submission)
        return min(self.lender.sight(submission), Sight.REPORT if own else Sight.NOTHING)

    def wrote(self, submission: Submission) -> bool:
        return self.lender.wrote(submission)


@require_GET
def evidence(request: HttpRequest, opened: Opened) -> HttpResponse:
    download, for_author = "download" in request.GET, "author" in request.GET
    return export(opened.viewer, opened.submission, download=download, for_author=for_author)


def export(
    viewer: Viewer, submission: Submission, *, download: bool = True, for_author: bool = False
) -> HttpResponse:
    """Raises Http404 if there is no report that the viewer may read.

    `for_author` makes the copy that a reviewer can hand to the student.
    """
    reader = AuthorViewer(viewer.user, lender=viewer, essay=submission) if for_author else viewer
    opened = Opened(reader, submission)
    outline = opened.outline
    style = _style()
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    context = {
        "opened": opened,
        "submission": submission,
        "assignment": submission.assignment,
        "outline": outline,
        "report": outline.report,
        # Each draft would print the whole essay twice more.
        "pairs": [
            (entry, _pairs(entry, outline.report.structure))
            for entry in outline.all_entries
            if not entry.is_draft
        ],
        "decision": getattr(submission, "decision", None) if opened.reviewing else None,
        "twins": presentation.twins(reader, submission),
        "trail": trail.lines(reader, submission),
        "exported_by": audit.actor(viewer) if opened.reviewing else "",
        "exported_at": timezone.now(),
        "style": mark_safe(style),
        "policy": policy,
    }
    response = HttpResponse(render_to_string("report/evidence.html", context))
    response[csp.HEADER] = f"{policy}; frame-ancestors 'none'"
    name = printable(_("Similarity report, %(author)s") % {"author": opened.heading})
    disposition = content_disposition_header(download, f"{name}.html")
    response["Content-Disposition"] = disposition or ""
    if viewer.sight(submission) == Sight.REVIEW:
        audit.record(viewer, Action.EXPORTED, submission)
    return response


def _pairs(entry: Entry, structure: Structure) -> list[Pair]:
    excerpts = entry.source.source_text()
    return [
        Pair(
            match,
            match.side_by_side(excerpts.text, moved)
            or [
                Row(
                    _alone(entry.source.essay, structure, match.in_essay()),
                    _alone(excerpts.text, excerpts.structure, match.in_source(moved)),
                )
            ],
        )
        for match, moved in zip(entry.matches, excerpts.passages, strict=True)
    ]


def _alone(text: str, structure: Structure, highlight: Highlight) -> SafeString:
    """One passage by itself, so that no other that overlaps it changes how it is marked."""
    first, words = highlight.start, text[highlight.start : highlight.end]
    shared = [(start - first, end - first) for start, end in highlight.shared]
    own = Highlight(highlight.key, 0, len(words), shared, {"class": highlight.attributes["class"]})
    return Painting(words, [own], structure=clipped(structure, first, highlight.end)).paragraphs()


@cache
def _style() -> str:
    return "".join(
        (_STYLES / name).read_text("utf-8") for name in ("paper.css", "marks.css", "evidence.css")
    )
