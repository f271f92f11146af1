"""Scoring a class's boilerplate after all, or leaving it out again."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from plagcheck.courses.access import Viewer
from plagcheck.pages.boilerplate import apply_choice
from plagcheck.pages.viewing import signed_in


@require_POST
@signed_in
def choose(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    apply_choice(request, viewer, get_object_or_404(viewer.managed_assignments(), id=id))
    return redirect("assignment", id)
