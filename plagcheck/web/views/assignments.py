"""Creating an assignment, its settings, and the way to its page."""

from copy import copy
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment
from plagcheck.pages.forms.assignments import AssignmentForm
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import signed_in
from plagcheck.web.views import handing_in, inbox


@signed_in
def create(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    form = AssignmentForm(*posted(request), instance=Assignment(course=course))
    if form.is_valid():
        return redirect("assignment", form.save().id)
    return render(request, "assignments/create.html", {"course": course, "form": form})


@signed_in
def show(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    assignment = get_object_or_404(viewer.assignments().select_related("course"), id=id)
    if assignment.course.personal:
        return redirect("upload")
    page = inbox.of_assignment if viewer.teaches(assignment.course_id) else handing_in.own_work
    return page(request, viewer, assignment)


@signed_in
def settings(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    form = AssignmentForm(*posted(request), instance=copy(assignment))
    if form.is_valid():
        form.apply(viewer)
        messages.success(request, _("The settings were saved. The reports follow them."))
        return redirect("assignment", id)
    return render(request, "assignments/settings.html", {"assignment": assignment, "form": form})
