"""What all LTI pages share: they sit in an LMS's frame, and rely on no session."""

from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from plagcheck.lms.lti.services import PROTOCOL
from plagcheck.lms.wire import Malformed
from plagcheck.operations import csp
from plagcheck.operations.refusals import Refused
from plagcheck.operations.stored_messages import translated
from plagcheck.traffic import call_log
from plagcheck.traffic.call_log import View

# Hosted Canvas frames from each school's own domain, which no LTI message names. Any site may
# frame these pages safely: they act on what the request carries, never on a signed-in session.
ANYWHERE = "*"


def framed(view: View) -> View:
    """Lets the page be framed and posted to, and shows a refusal as a page of its own."""

    @csrf_exempt
    @wraps(view)
    def page(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        try:
            response = view(request, **kwargs)
        except Refused as refusal:
            response = _problem(request, refusal.status, translated(refusal.message))
        except Malformed as fault:
            response = _problem(request, 400, _("The LMS's message is incomplete. %s") % fault)
        except Http404:
            response = _problem(request, 404, _("There is no such thing, or it is not yours."))
        # An LMS that opens a window of its own waits for messages from it.
        response["Cross-Origin-Opener-Policy"] = "unsafe-none"
        return response if csp.HEADER in response else csp.allow(response, framed_by=[ANYWHERE])

    return page


def _problem(request: HttpRequest, status: int, message: str) -> HttpResponse:
    # The route and not the path, which may hold a credential.
    route = request.resolver_match.route if request.resolver_match else ""
    call_log.record(PROTOCOL, request.method or "", f"/{route}", status, error=message)
    response = render(request, "lms/problem.html", {"message": message}, status=status)
    if request.method == "GET":
        response["HX-Refresh"] = "true"  # or a list that updates itself would ask for ever
    return response


def forbidden(message: str) -> Refused:
    return Refused(403, "forbidden", message)


def expired() -> Refused:
    return Refused(403, "expired", _("This page has expired. Open it again from your course."))
