"""What every upload page does with a form that was sent."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django_htmx.http import HttpResponseClientRedirect

from plagcheck.extract import ExtractError
from plagcheck.operations.stored_messages import translated
from plagcheck.pages.forms.uploads import UploadForm
from plagcheck.reports.bundles import Outcome
from plagcheck.reports.intake import Refused

MOST_NAMED = 20  # refused files that get a line each; a zip can hold thousands


def posted(request: HttpRequest) -> tuple[Any, Any]:
    """A form's first two arguments."""
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def receive(
    request: HttpRequest, form: UploadForm, store: Callable[[], str]
) -> HttpResponse | None:
    """`store` returns where to go next. None means: show the form, with its errors if any."""
    if not form.is_valid():
        return None
    try:
        url = store()
    except (ExtractError, Refused) as error:
        form.add_error(None, translated(error.message))
        return None
    return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else redirect(url)


def announce(request: HttpRequest, outcome: Outcome) -> None:
    stored = len(outcome.submissions) + outcome.sources
    versions = sum(paper.version > 1 for paper in outcome.submissions)
    counts = {
        ngettext("%d file was added.", "%d files were added.", stored): stored,
        ngettext(
            "%d is by an author who already has a paper here.",
            "%d are by authors who already have a paper here.",
            versions,
        ): versions,
        ngettext("%d was here already.", "%d were here already.", outcome.known): outcome.known,
    }
    if said := " ".join(sentence % count for sentence, count in counts.items() if count):
        messages.success(request, said)
    elif not outcome.refused:
        messages.warning(request, _("The zip holds no files."))
    for name, error in outcome.refused[:MOST_NAMED]:
        sentence = _("%(name)s was not added. %(why)s")
        messages.error(request, sentence % {"name": name, "why": translated(error.message)})
    if (more := len(outcome.refused) - MOST_NAMED) > 0:
        sentence = ngettext("%d more was not added.", "%d more were not added.", more)
        messages.error(request, sentence % more)
