"""The school's accounts, for administrators."""

from copy import copy
from uuid import UUID

from django.contrib import messages
from django.db.models import Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.accounts import resets
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Role
from plagcheck.pages import listing
from plagcheck.pages.addresses import absolute
from plagcheck.pages.forms.filters import search_in
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import for_administrators
from plagcheck.web.forms.accounts import PersonForm
from plagcheck.web.views.invitations import links


@for_administrators
def everyone(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    search = search_in(request.GET)
    people = viewer.people().filter(
        Q(name__icontains=search) | Q(username__icontains=search) | Q(email__icontains=search)
    )
    ordered = people.order_by("-is_superuser", "-is_teacher", Lower("name"), "username")
    context = {
        "page": listing.page_of(request, ordered),
        "search": search,
        "links": links(request, None, Role.TEACHER),
    }
    return render(request, "accounts/people.html", context)


@for_administrators
def person(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    user = get_object_or_404(viewer.people(), id=id)
    form = PersonForm(*posted(request), instance=copy(user), own=user == viewer.user)
    if form.is_valid():
        messages.success(request, _("%s was saved.") % form.save())
        return redirect("people")
    memberships = user.memberships.filter(course__personal=False).select_related("course")
    context = {"person": user, "form": form, "memberships": memberships}
    return render(request, "accounts/person.html", context)


@require_POST
@for_administrators
def issue_reset(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    user = get_object_or_404(viewer.people(), id=id, is_active=True)
    context = {"person": user, "url": absolute(request, resets.path(user))}
    return render(request, "accounts/reset_link.html", context)
