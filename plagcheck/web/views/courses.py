"""Creating a course, its page, and its settings."""

from copy import copy
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from plagcheck.courses import enrolment
from plagcheck.courses.access import Viewer
from plagcheck.pages import listing
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import for_staff, signed_in
from plagcheck.web import overview
from plagcheck.web.forms.courses import CourseForm


@for_staff
def create(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = CourseForm(*posted(request))
    if form.is_valid():
        course = enrolment.create_course(viewer.user, form.cleaned_data["name"])
        return redirect("course", course.id)
    return render(request, "courses/create.html", {"form": form})


@signed_in
def show(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.courses(), id=id)
    if course.personal:
        return redirect("upload")
    page = listing.page_of(request, course.assignments.order_by("-created_at", "id"))
    context = {
        "course": course,
        "page": page,
        "lines": overview.lines(viewer, list(page)).values(),
        "teaching": viewer.teaches(course.id),
    }
    return render(request, "courses/course.html", context)


@signed_in
def settings(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    form = CourseForm(*posted(request), instance=copy(course))
    if form.is_valid():
        form.save()
        messages.success(request, _("The course was renamed."))
        return redirect("course", id)
    context = {"course": course, "form": form, "teaching": True}
    return render(request, "courses/settings.html", context)
