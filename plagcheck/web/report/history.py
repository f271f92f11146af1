"""An assignment's whole audit trail."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from plagcheck.courses import naming
from plagcheck.courses.access import Viewer
from plagcheck.pages import listing
from plagcheck.pages.viewing import signed_in
from plagcheck.reviews import trail

PAGE_SIZE = 100


@signed_in
@require_safe
def history(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    events = assignment.events.select_related("submission__assignment", "submission__author")
    events = events.defer("submission__assignment__template_text").order_by("-id")
    page = listing.page_of(request, events, PAGE_SIZE)
    rows = [
        (trail.line(event), paper, naming.author_label(viewer, paper) if paper else "")
        for event in page
        for paper in [event.submission]
    ]
    context = {"assignment": assignment, "page": page, "rows": rows}
    return render(request, "report/history.html", context)
