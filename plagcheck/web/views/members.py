"""A course's people and groups."""

from uuid import UUID

from django.contrib import messages
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.courses import enrolment, members
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Role
from plagcheck.pages import listing
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import signed_in
from plagcheck.reports import groups
from plagcheck.web.forms.courses import GroupForm
from plagcheck.web.views.invitations import links


@signed_in
def people(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    memberships = course.memberships.select_related("user")
    context = {
        "course": course,
        "teaching": True,
        "page": listing.page_of(request, memberships.order_by("-role", Lower("user__name"), "id")),
        "groups": enrolment.groups(course).prefetch_related("users"),
        "student_links": links(request, course, Role.STUDENT),
        "teacher_links": links(request, course, Role.TEACHER),
    }
    return render(request, "courses/people.html", context)


@signed_in
def member(request: HttpRequest, viewer: Viewer, id: UUID, user: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    # Nobody changes their own role, so a course keeps a teacher.
    membership = get_object_or_404(course.memberships.exclude(user=viewer.user), user=user)
    if "remove" in request.POST:
        members.remove_member(course, membership.user)
        messages.success(request, _("%s was removed from the course.") % membership.user)
    elif request.POST.get("role") in Role.values:
        members.set_role(course, membership.user, request.POST["role"])
        messages.success(request, _("The role was saved."))
    else:
        context = {"course": course, "membership": membership, "roles": Role.choices}
        return render(request, "courses/member.html", context)
    return redirect("course-people", id)


@signed_in
def group(
    request: HttpRequest, viewer: Viewer, id: UUID, author: UUID | None = None
) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    if author:
        edited = get_object_or_404(enrolment.groups(course), id=author)
    else:
        edited = enrolment.new_group(course)
    form = GroupForm(*posted(request), course=course, instance=edited)
    if form.is_valid():
        groups.save(edited, form.cleaned_data["name"], form.cleaned_data["users"])
        messages.success(request, _("The group was saved."))
        return redirect("course-people", id)
    return render(request, "courses/group.html", {"course": course, "form": form, "id": author})


@require_POST
@signed_in
def delete_group(request: HttpRequest, viewer: Viewer, id: UUID, author: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    try:
        groups.delete(get_object_or_404(enrolment.groups(course), id=author))
        messages.success(request, _("The group was deleted."))
    except members.MembershipError as refusal:
        messages.error(request, str(refusal))
    return redirect("course-people", id)
