"""Excluding a whole site from a report, and so from the rest of its assignment."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from plagcheck.corpus import sites
from plagcheck.pages.report.opening import Opened
from plagcheck.reports import writing
from plagcheck.reviews import actions
from plagcheck.web.report.reviewing import from_script


@require_POST
@transaction.atomic
def change(request: HttpRequest, opened: Opened) -> HttpResponse:
    """This report is current at once, and the others follow."""
    if not (opened.may_review and opened.has_report):
        raise Http404
    held = opened.viewer.taught_assignments().select_for_update(of=["self"], no_key=True)
    assignment = get_object_or_404(held, id=opened.submission.assignment_id)
    try:
        site = sites.site_named(request.POST.get("site", ""))
    except ValueError as error:
        return HttpResponse(str(error), "text/plain; charset=utf-8", status=400)
    if "restore" in request.POST:
        excluded = [s for s in assignment.excluded_sites if not sites.is_within(f"//{site}", [s])]
    else:
        excluded = sorted({*assignment.excluded_sites, site})
    actions.configure(opened.viewer, assignment, excluded_sites=excluded)
    writing.rescore(opened.submission)
    return HttpResponse(status=204) if from_script(request) else redirect(opened.path)
