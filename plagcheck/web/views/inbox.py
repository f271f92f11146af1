"""The inbox of an assignment, and the review queue across courses."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from plagcheck.courses import attendance
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.pages import attachments, listing
from plagcheck.pages.forms.filters import filters_in
from plagcheck.pages.viewing import for_staff, signed_in
from plagcheck.reviews import actions, export, inbox
from plagcheck.reviews.models import Verdict

BAR_HEIGHT = 48
LOWEST_BAR = 3  # one essay among hundreds must still show: it may be the one that matters
MOST_SKIPPED = 1000  # papers that a session remembers to show last


@dataclass(frozen=True, slots=True)
class Bar:
    band: int
    last: int
    count: int
    height: int


def of_assignment(request: HttpRequest, viewer: Viewer, assignment: Assignment) -> HttpResponse:
    context = _context(request, viewer, assignment.submissions.all())
    context |= {"assignment": assignment, "attendance": attendance.of(assignment)}
    return render(request, "assignments/inbox.html", context)


@for_staff
def queue(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = _context(request, viewer, inbox.coursework(viewer))
    courses = viewer.managed_courses().order_by(Lower("name"))
    return render(request, "submissions/queue.html", context | {"courses": courses})


@signed_in
def assignment_csv(request: HttpRequest, viewer: Viewer, id: UUID) -> StreamingHttpResponse:
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    return _csv(request, viewer, assignment.submissions.all(), assignment.name)


@for_staff
def queue_csv(request: HttpRequest, viewer: Viewer) -> StreamingHttpResponse:
    return _csv(request, viewer, inbox.coursework(viewer), _("Review queue"))


@signed_in
def next_to_review(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    current = get_object_or_404(viewer.reviewable_submissions(), id=id)
    skipped = [each for each in request.session.get("skipped", []) if each != str(id)]
    if inbox.waiting(Submission.objects.filter(id=id)).exists():
        skipped.append(str(id))
    request.session["skipped"] = skipped[-MOST_SKIPPED:]
    if following := inbox.next_to_review(current, skipped):
        return redirect("report", following.id)
    messages.success(request, _("No other paper waits for a decision."))
    return redirect("assignment", current.assignment_id)


@require_POST
@signed_in
def clear(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    """Only clearing is offered in bulk: a concern needs a look at the report."""
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    try:
        field = forms.ModelMultipleChoiceField(assignment.submissions.all())
        chosen = list(field.clean(request.POST.getlist("paper")).filter(inbox.UNDECIDED))
    except forms.ValidationError:
        messages.warning(request, _("Tick the papers that you want to clear."))
    else:
        for paper in chosen:
            actions.decide(viewer, paper, Verdict.CLEARED)
        said = ngettext("%d paper was cleared.", "%d papers were cleared.", len(chosen))
        messages.success(request, said % len(chosen))
    return redirect(reverse("assignment", args=[id], query=request.GET))


def _context(request: HttpRequest, viewer: Viewer, papers: QuerySet[Submission]) -> dict[str, Any]:
    filters = filters_in(request.GET)
    if filters.course:
        papers = papers.filter(assignment__course=filters.course)
    summary = inbox.summarise(papers if filters.versions else inbox.latest(papers))
    page = listing.page_of(request, inbox.select(papers, filters))
    return {
        "filters": filters,
        "page": page,
        "rows": listing.rows(viewer, page),
        "summary": summary,
        "checked": summary.total - summary.states["checking"],
        "states": [(key, label, summary.states[key]) for key, (label, _) in inbox.STATES.items()],
        "bars": _bars(summary),
        "busy": inbox.is_busy(papers),
        "first": inbox.waiting(papers).only("id").first(),
    }


def _bars(summary: inbox.Summary) -> list[Bar]:
    tallest = max(*summary.bands.values(), 1)
    return [
        Bar(
            band,
            100 if band == inbox.BANDS[-1] else band + inbox.BAND_WIDTH - 1,
            count,
            count and max(LOWEST_BAR, BAR_HEIGHT * count // tallest),
        )
        for band, count in summary.bands.items()
    ]


def _csv(
    request: HttpRequest, viewer: Viewer, papers: QuerySet[Submission], name: str
) -> StreamingHttpResponse:
    rows = inbox.select(papers, filters_in(request.GET))
    return attachments.spreadsheet(export.csv_lines(viewer, rows), name)
