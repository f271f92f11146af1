"""Reading a submission: its progress, its report, a source beside it, the file itself."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from plagcheck.pages import attachments
from plagcheck.pages.report.highlights import Painting
from plagcheck.pages.report.opening import Opened
from plagcheck.pages.report.outline import Entry
from plagcheck.reports import presentation
from plagcheck.reviews import actions, trail
from plagcheck.reviews.models import Verdict
from plagcheck.web.report.reviewing import from_script

# Characters of a source shown around each passage. More is more to read; less loads a book faster.
CONTEXT = 4000


@require_safe
def report(request: HttpRequest, opened: Opened) -> HttpResponse:
    viewer, submission = opened.viewer, opened.submission
    if "HX-Request" in request.headers and not submission.in_progress:
        return HttpResponseClientRefresh()
    context: dict[str, object] = {
        "opened": opened,
        "submission": submission,
        "max_note": actions.MAX_NOTE,
    }
    if not opened.has_report:
        return render(request, "report/receipt.html", context)
    context |= {"outline": opened.outline, "report": opened.outline.report}
    if opened.reviewing:
        context |= {
            # No exclusion changes them, so the script's refresh does without.
            "twins": [] if from_script(request) else presentation.twins(viewer, submission),
            "exclusions": [
                (each, trail.opening(opened.outline.report.text, each.start or 0, each.end))
                for each in presentation.exclusions(viewer, submission)
            ],
            "trail": trail.lines(viewer, submission),
            "decision": getattr(submission, "decision", None),
            "verdicts": Verdict.choices,
        }
    return render(request, "report/report.html", context)


@require_safe
def source(request: HttpRequest, opened: Opened, source: UUID) -> HttpResponse:
    """The part of the page that puts one source beside the essay."""
    entry = _entry(opened, source)
    excerpts = entry.source.source_text(CONTEXT)
    pairs = list(zip(entry.matches, excerpts.passages, strict=True))
    painting = Painting(
        excerpts.text,
        [match.in_source(moved) for match, moved in pairs],
        structure=excerpts.structure,
    )
    exclusions = presentation.exclusions(opened.viewer, opened.submission)
    own = [each for each in exclusions if not each.source or each.source.id == source]
    matches = [
        (match, moved, next((each for each in own if _covers(each, match.passage.start)), None))
        for match, moved in pairs
    ]
    context = {
        "opened": opened,
        "entry": entry,
        "source": entry.source,
        "matches": [
            (match, moved, exclusion, match.side_by_side(excerpts.text, moved))
            for match, moved, exclusion in matches
        ],
        "source_exclusion": next((each for each in own if each.start is None), None),
        "source_text": painting.paragraphs(),
        "essay": opened.outline.essay_beside(entry),
    }
    return render(request, "report/source.html", context)


@require_safe
def measures(request: HttpRequest, opened: Opened, source: UUID) -> HttpResponse:
    if not opened.reviewing:
        raise Http404
    viewer, submission = opened.viewer, opened.submission
    # A copy with its words shuffled is a twin without being a source of any passage.
    if entry := opened.outline.entry(source):
        found = presentation.measures(submission, entry.source)
    elif twins := [name for name, _ in presentation.twins(viewer, submission) if name.id == source]:
        found = presentation.measures(submission, twins[0])
    else:
        raise Http404
    shares = ("jaccard", "essay_in_source", "source_in_essay", "estimate", "estimate_error")
    percent = {name: 100 * getattr(found, name) for name in shares}
    return render(request, "report/measures.html", {"measures": found, "percent": percent})


@require_safe
def original(request: HttpRequest, opened: Opened) -> StreamingHttpResponse:
    return attachments.original(opened.submission.document, opened.filename)


def _entry(opened: Opened, source: UUID) -> Entry:
    entry = opened.outline.entry(source)
    if entry is None:
        raise Http404
    return entry


def _covers(exclusion: presentation.ExclusionView, offset: int) -> bool:
    start, end = exclusion.start, exclusion.end
    return start is not None and end is not None and start <= offset < end
