"""Deleting, after a page that says what will go."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.courses.naming import file_label
from plagcheck.pages.viewing import for_administrators, signed_in
from plagcheck.reports import removal
from plagcheck.reviews import actions


@signed_in
def submission(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    paper = get_object_or_404(viewer.deletable_submissions(), id=id)
    versions = paper.assignment.submissions.filter(author=paper.author_id)
    if paper.assignment.course.personal:
        versions = versions.filter(id=id)
    if request.method != "POST":
        back = reverse("report", args=[id])
        others = versions.count() - 1
        return _ask(request, file_label(viewer, paper), back, papers=1, other_versions=others)
    with transaction.atomic():
        for doomed in versions if "all_versions" in request.POST else [paper]:
            actions.delete(viewer, doomed)
    messages.success(request, _("The paper was deleted."))
    return redirect("assignment", paper.assignment_id)


@signed_in
def assignment(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    doomed = get_object_or_404(viewer.managed_assignments(), id=id)
    if request.method != "POST":
        back = reverse("assignment-settings", args=[id])
        return _ask(request, doomed.name, back, papers=doomed.submissions.count())
    removal.delete_assignment(doomed)
    messages.success(request, _("The assignment was deleted."))
    return redirect("course", doomed.course_id)


@signed_in
def course(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    doomed = get_object_or_404(viewer.managed_courses(), id=id)
    if request.method != "POST":
        papers = Submission.objects.filter(assignment__course=doomed).count()
        return _ask(request, doomed.name, reverse("course-settings", args=[id]), papers=papers)
    removal.delete_course(doomed)
    messages.success(request, _("The course was deleted."))
    return redirect("home")


@signed_in
def source(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    doomed = get_object_or_404(viewer.removable_sources(), public_id=id)
    if request.method != "POST":
        effect = _("It leaves the library, and the reports that name it are checked again.")
        return _ask(request, doomed.title, reverse("source", args=[id]), effect=effect)
    removal.delete_source(doomed)
    messages.success(request, _("The source was deleted."))
    return redirect("library")


@for_administrators
def person(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    doomed = get_object_or_404(viewer.people().exclude(id=viewer.user.id), id=id)
    if request.method != "POST":
        effect = _(
            "The account goes, with its quick checks and API tokens. Their courses, their "
            "decisions and the work that they handed in stay, under their name."
        )
        return _ask(request, str(doomed), reverse("person", args=[id]), effect=effect)
    removal.delete_account(doomed)
    messages.success(request, _("The account was deleted."))
    return redirect("people")


def _ask(request: HttpRequest, name: str, back: str, **consequences: object) -> HttpResponse:
    return render(request, "delete.html", {"name": name, "back": back, **consequences})
