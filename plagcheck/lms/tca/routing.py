"""What every route under /tca shares: the key, the traffic log and the form of a refusal."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt

from plagcheck.lms.wire import Malformed
from plagcheck.operations.failures import as_refusal
from plagcheck.operations.refusals import Refused, answer, not_found
from plagcheck.traffic import call_log, callers
from plagcheck.traffic.call_log import View

PROTOCOL = "tca"

Handler = Callable[..., HttpResponse]


def route(**handlers: Handler) -> View:
    """A view from a handler for each method. A handler gets the request and a `Viewer`."""

    @csrf_exempt
    @call_log.logged(PROTOCOL)
    def view(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            return _dispatch(request, handlers, arguments)
        except Malformed as fault:
            return _refuse(request, Refused(400, "malformed", str(fault)))
        except Http404:
            return _refuse(request, not_found())
        except Exception as error:
            if refusal := as_refusal(error):
                return _refuse(request, refusal)
            raise

    return view


def _dispatch(
    request: HttpRequest, handlers: dict[str, Handler], arguments: dict[str, Any]
) -> HttpResponse:
    token = callers.token_of(request)
    if token is None:
        raise Refused(401, "unauthorized", "The API key is missing, wrong or revoked.")
    if not handlers:
        raise Http404
    if request.method not in handlers:
        raise Refused(405, "method", f"This route takes {' and '.join(handlers)}.")
    if token.read_only and request.method != "GET":
        raise Refused(403, "read_only", "This key may only read.")
    return handlers[request.method](request, callers.viewer_of(token), **arguments)


def _refuse(request: HttpRequest, refusal: Refused) -> HttpResponse:
    call_log.note(request, error=refusal.message)
    return answer(request, refusal)
