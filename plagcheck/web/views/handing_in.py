"""Getting papers in: a student's own, a teacher's collection, and quick checks."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from plagcheck.courses import deadlines, enrolment
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Author
from plagcheck.pages import listing
from plagcheck.pages.forms.uploads import CollectedWorkForm, OwnWorkForm, StaffCheckForm
from plagcheck.pages.receiving import announce, posted, receive
from plagcheck.pages.viewing import signed_in
from plagcheck.reports import bundles
from plagcheck.reviews import inbox


def own_work(request: HttpRequest, viewer: Viewer, assignment: Assignment) -> HttpResponse:
    groups = enrolment.groups(assignment.course).filter(users=viewer.user)
    initial = {"group": enrolment.last_group(assignment, viewer.user)}
    again = viewer.own_submissions().filter(assignment=assignment).exists()
    form = OwnWorkForm(*posted(request), groups=groups, is_resubmission=again, initial=initial)

    def store() -> str:
        form.hand_in(assignment, viewer.user)
        messages.success(request, _("Your work was received."))
        return request.path

    allowance = deadlines.allowance(assignment, viewer.user)
    context = {"assignment": assignment, "allowance": allowance, "form": form}
    context |= _own_list(request, viewer, assignment=assignment)
    return receive(request, form, store) or render(request, "assignments/own.html", context)


@signed_in
def collect(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    form = CollectedWorkForm(*posted(request), authors=enrolment.all_authors(assignment.course))

    def store() -> str:
        author = form.cleaned_data["author"]
        announce(
            request, bundles.submit_all(assignment, form.uploads(), viewer.user, author=author)
        )
        return reverse("assignment", args=[id])

    context = {"assignment": assignment, "form": form}
    return receive(request, form, store) or render(request, "assignments/collect.html", context)


@signed_in
def quick_check(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = _own_list(
        request, viewer, assignment__course__personal=True, assignment__course__owner=viewer.user
    )
    if not viewer.may_quick_check:
        status = 403 if request.method == "POST" else 200
        return render(request, "submissions/quick_checks.html", context, status=status)
    if viewer.is_staff:
        form: StaffCheckForm | OwnWorkForm = StaffCheckForm(*posted(request))
    else:
        form = OwnWorkForm(*posted(request), groups=Author.objects.none())

    def store() -> str:
        assignment = enrolment.quick_checks(viewer.user)
        if isinstance(form, OwnWorkForm):
            return reverse("report", args=[form.hand_in(assignment, viewer.user).id])
        keep = form.cleaned_data["store"]
        outcome = bundles.submit_all(assignment, form.uploads(), viewer.user, store=keep)
        if len(outcome.submissions) == 1 and not outcome.refused:
            return reverse("report", args=[outcome.submissions[0].id])
        announce(request, outcome)
        return request.path

    context["form"] = form
    return receive(request, form, store) or render(
        request, "submissions/quick_checks.html", context
    )


def _own_list(request: HttpRequest, viewer: Viewer, **within: object) -> dict[str, object]:
    papers = viewer.submissions().filter(**within)
    page = listing.page_of(request, listing.newest_first(papers))
    busy = inbox.is_busy(papers, reviewing=viewer.is_staff)
    return {"page": page, "rows": listing.rows(viewer, page), "busy": busy}
