"""Making, withdrawing and following invitation links."""

from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.accounts.models import User
from plagcheck.courses import invitations
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Course, Invitation, Role
from plagcheck.operations.throttle import Limit
from plagcheck.pages.addresses import absolute
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import for_administrators, signed_in
from plagcheck.web.forms.accounts import JoiningForm

# Room for a lecture hall that joins at once; a leaked link cannot make accounts without end.
JOINS = Limit("joins", 1000, timedelta(hours=1))


def links(request: HttpRequest, course: Course | None, role: str) -> list[tuple[Invitation, str]]:
    working = invitations.current(course).filter(role=role)
    return [(invitation, absolute(request, invitations.path(invitation))) for invitation in working]


@require_POST
@signed_in
def to_course(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    role = Role.TEACHER if request.POST.get("role") == Role.TEACHER else Role.STUDENT
    invitations.create(viewer.user, course, role)
    return redirect("course-people", id)


@require_POST
@for_administrators
def to_staff(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    invitations.create(viewer.user, None, Role.TEACHER)
    return redirect("people")


@require_POST
@signed_in
def withdraw(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    invitation = get_object_or_404(viewer.invitations(), id=id)
    invitation.delete()
    messages.success(request, _("The link no longer works."))
    course = invitation.course_id
    return redirect("course-people", course) if course else redirect("people")


def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.find(secret)
    if invitation is None:
        return render(request, "accounts/dead_invitation.html", status=404)
    start = start_of(invitation)
    form = None
    if request.user.is_authenticated:
        user = request.user
        if invitations.adds_nothing(invitation, user):
            messages.info(request, _("You have joined already."))
            return start
        if request.method == "POST":
            _accept(invitation, user)
            return start
    elif not settings.OIDC_ONLY:
        form = JoiningForm(*posted(request))
        if form.is_valid():
            admit(invitation, user := form.save(commit=False))
            login(request, user)
            return start
    return render(request, "accounts/join.html", {"invitation": invitation, "form": form})


def admit(invitation: Invitation, newcomer: User) -> None:
    JOINS.count(invitation.id, _("Too many people have used this link."))
    _accept(invitation, newcomer)


def start_of(invitation: Invitation) -> HttpResponse:
    return redirect("course", invitation.course_id) if invitation.course else redirect("home")


def _accept(invitation: Invitation, user: User) -> None:
    if not invitations.accept(invitation, user):
        raise Http404
