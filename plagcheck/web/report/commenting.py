"""The report's forms for feedback: comment, share, withdraw, answer."""

from uuid import UUID

from django import forms
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from plagcheck.pages.report.opening import Opened
from plagcheck.reviews import feedback, threads
from plagcheck.reviews.models import Comment
from plagcheck.web.report.reviewing import report_form


@report_form
def comment(request: HttpRequest, opened: Opened) -> None:
    first, _dash, last = request.POST.get("passage", "").partition("-")
    start, end = (forms.IntegerField(required=False).clean(offset) for offset in (first, last))
    text, shared = request.POST.get("text", ""), "share" in request.POST
    feedback.comment(opened.viewer, opened.submission, text, start=start, end=end, shared=shared)


@report_form
def share(request: HttpRequest, opened: Opened, comment: UUID) -> None:
    feedback.share(opened.viewer, _find(opened, comment))


@report_form
def withdraw(request: HttpRequest, opened: Opened, comment: UUID) -> None:
    feedback.withdraw(opened.viewer, _find(opened, comment))


@report_form
def answer(request: HttpRequest, opened: Opened, comment: UUID) -> None:
    feedback.answer(opened.viewer, _find(opened, comment), request.POST.get("text", ""))


def _find(opened: Opened, id: UUID) -> Comment:
    return get_object_or_404(threads.visible(opened.viewer, opened.submission), id=id)
