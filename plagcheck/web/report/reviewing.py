"""The report's forms: decide, exclude, restore."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.pages.report.opening import Opened, ReportPart
from plagcheck.reviews import actions


def from_script(request: HttpRequest) -> bool:
    return request.headers.get("X-Requested-With") == "fetch"


def _moves_on(request: HttpRequest, opened: Opened) -> bool:
    return "next" in request.POST and not opened.by_link


def report_form(act: Callable[Concatenate[HttpRequest, Opened, ...], None]) -> ReportPart:
    """The page's script gets no content, or the reason for a refusal; a plain form is sent on."""

    @require_POST
    @wraps(act)
    def view(request: HttpRequest, opened: Opened, **rest: Any) -> HttpResponse:
        try:
            with transaction.atomic():
                act(request, opened, **rest)
        except actions.Invalid as error:
            return HttpResponse(str(error), "text/plain; charset=utf-8", status=400)
        except forms.ValidationError:
            problem = _("That names no passage or source. Reload the page and try again.")
            return HttpResponse(problem, "text/plain; charset=utf-8", status=400)
        if from_script(request):
            return HttpResponse(status=204)
        if _moves_on(request, opened):
            return redirect("next-to-review", opened.submission.id)
        return redirect(opened.path)

    return view


def _review_form(act: Callable[[HttpRequest, Opened], None]) -> ReportPart:
    @wraps(act)
    def checked(request: HttpRequest, opened: Opened) -> None:
        if not opened.may_review:
            raise Http404
        act(request, opened)

    return report_form(checked)


@_review_form
def decide(request: HttpRequest, opened: Opened) -> None:
    if "reopen" in request.POST:
        actions.reopen(opened.viewer, opened.submission)
    else:
        verdict, note = request.POST.get("verdict", ""), request.POST.get("note", "")
        decision = actions.decide(opened.viewer, opened.submission, verdict, note)
        if _moves_on(request, opened):
            messages.success(request, f"{opened.author}: {decision}")


@_review_form
def exclude(request: HttpRequest, opened: Opened) -> None:
    """A passage goes for every source, or another that has the same words would keep the score."""
    viewer, submission = opened.viewer, opened.submission
    if sources := request.POST.get("sources", "").split():
        for source in sources:
            actions.exclude(viewer, submission, source=forms.UUIDField().clean(source))
    else:
        first, _dash, last = request.POST.get("passage", "").partition("-")
        start, end = (forms.IntegerField().clean(offset) for offset in (first, last))
        actions.exclude(viewer, submission, start=start, end=end)


@_review_form
def restore(request: HttpRequest, opened: Opened) -> None:
    id = forms.UUIDField().clean(request.POST.get("exclusion"))
    for exclusion in opened.submission.exclusions.filter(id=id):
        actions.restore(opened.viewer, exclusion)
