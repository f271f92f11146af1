"""An assignment inside the LMS: a student's own work, or a teacher's inbox and settings."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from plagcheck.courses import deadlines
from plagcheck.courses.models import Author, Submission
from plagcheck.lms.lti import visits
from plagcheck.lms.lti.framing import framed
from plagcheck.lms.lti.places import STUDENT_VIEW_HELP
from plagcheck.pages import listing
from plagcheck.pages.boilerplate import apply_choice
from plagcheck.pages.forms.assignments import AssignmentForm
from plagcheck.pages.forms.filters import filters_in
from plagcheck.pages.forms.uploads import OwnWorkForm
from plagcheck.pages.receiving import posted, receive
from plagcheck.reviews import inbox


@framed
def assignment(request: HttpRequest, secret: str) -> HttpResponse:
    visit = visits.resume(secret)
    return _inbox(request, visit) if visit.teaches else _own_work(request, visit)


def _inbox(request: HttpRequest, visit: visits.Visit) -> HttpResponse:
    filters, papers = filters_in(request.GET), visit.submissions()
    summary = inbox.summarise(papers if filters.versions else inbox.latest(papers))
    context = {
        **_list(request, visit, inbox.select(papers, filters)),
        "filters": filters,
        "summary": summary,
        "states": [(key, label, summary.states[key]) for key, (label, _) in inbox.STATES.items()],
    }
    return render(request, "lms/inbox.html", context)


def _own_work(request: HttpRequest, visit: visits.Visit) -> HttpResponse:
    if not visit.takes_uploads:
        raise Http404
    again = visit.submissions().exists()
    form = OwnWorkForm(*posted(request), groups=Author.objects.none(), is_resubmission=again)

    def store() -> str:
        form.hand_in(visit.assignment, visit.viewer.user)
        return f"{request.path}?done"

    context = {
        **_list(request, visit, listing.newest_first(visit.submissions())),
        "assignment": visit.assignment,
        "allowance": deadlines.allowance(visit.assignment, visit.viewer.user),
        "form": form,
    }
    return receive(request, form, store) or render(request, "lms/own_work.html", context)


def _list(
    request: HttpRequest, visit: visits.Visit, papers: QuerySet[Submission]
) -> dict[str, Any]:
    page = listing.page_of(request, papers)
    return {
        "visit": visit,
        "page": page,
        "rows": listing.rows(visit.viewer, page),
        "busy": inbox.is_busy(visit.submissions(), reviewing=visit.teaches),
    }


@framed
def settings(request: HttpRequest, secret: str) -> HttpResponse:
    visit = visits.resume(secret)
    if not visit.teaches:
        raise Http404
    form = AssignmentForm(*posted(request), instance=visit.assignment)
    form.fields["name"].disabled = True
    form.fields["name"].help_text = _("It follows the name in the LMS.")
    form.fields["student_view"].help_text = STUDENT_VIEW_HELP
    if form.is_valid():
        form.apply(visit.viewer)
        return redirect(f"{reverse('lti-assignment', args=[secret])}?done")
    return render(request, "lms/assignment_settings.html", {"visit": visit, "form": form})


@framed
@require_POST
def boilerplate(request: HttpRequest, secret: str) -> HttpResponse:
    visit = visits.resume(secret)
    if not visit.teaches:
        raise Http404
    apply_choice(request, visit.viewer, visit.assignment)
    return redirect(f"{reverse('lti-assignment', args=[secret])}?done")


@framed
@require_GET
def report(request: HttpRequest, secret: str, id: UUID) -> HttpResponse:
    visit = visits.resume(secret)
    return redirect(visits.report_link(visit.viewer, get_object_or_404(visit.submissions(), id=id)))
