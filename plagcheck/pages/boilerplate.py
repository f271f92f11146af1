"""The form beside a class's boilerplate, in an inbox of the site or of an LMS."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment
from plagcheck.reviews import actions


def apply_choice(request: HttpRequest, viewer: Viewer, assignment: Assignment) -> None:
    """Text that has stopped being boilerplate since the page was shown needs no choice."""
    try:
        rows = list(assignment.boilerplate.filter(id=request.POST.get("text", "")))
    except ValidationError:
        return
    for row in rows:
        actions.score_boilerplate(viewer, row, "score" in request.POST)
