"""The first screen: what waits for the user, and their courses."""

from django.contrib import messages
from django.db.models import Count, Prefetch
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.demo import sample
from plagcheck.pages import listing
from plagcheck.pages.forms.filters import search_in
from plagcheck.pages.viewing import for_administrators, signed_in
from plagcheck.reviews import inbox
from plagcheck.web import checklist, overview

COURSES_PER_PAGE = 12
ASSIGNMENTS_PER_COURSE = 4
PAPERS_SHOWN = 6


@signed_in
def home(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    search = search_in(request.GET)
    recent = Assignment.objects.order_by("-created_at")[:ASSIGNMENTS_PER_COURSE]
    courses = (
        viewer.shared_courses()
        .filter(name__icontains=search)
        .annotate(assignment_count=Count("assignments"))
        .prefetch_related(Prefetch("assignments", recent, to_attr="recent"))
        .order_by(Lower("name"), "id")
    )
    page = listing.page_of(request, courses, COURSES_PER_PAGE)
    lines = overview.lines(viewer, [assignment for course in page for assignment in course.recent])
    coursework = inbox.coursework(viewer)
    highest = inbox.waiting(coursework).values("id")[:PAPERS_SHOWN]
    waiting = inbox.select(Submission.objects.filter(id__in=highest), inbox.Filters())
    own = listing.newest_first(viewer.own_submissions().filter(assignment__course__personal=False))
    context = {
        "page": page,
        "search": search,
        "courses": [(course, [lines[a.id] for a in course.recent]) for course in page],
        "waiting": listing.rows(viewer, waiting),
        "own": listing.rows(viewer, own[:PAPERS_SHOWN]),
        "busy": inbox.is_busy(coursework),
        "demo": viewer.is_administrator and sample.is_loaded(),
        "checklist": checklist.progress() if viewer.is_administrator else [],
        "viewer": viewer,
    }
    return render(request, "courses/home.html", context)


@require_POST
@for_administrators
def remove_demo(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    sample.remove()
    messages.success(request, _("The example's essays and sources were removed."))
    return redirect("home")
