"""The log of recent calls in each protocol, for the administrator's pages. It holds no bodies."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.db import DatabaseError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase

from plagcheck.accounts.models import User
from plagcheck.corpus.originals import printable
from plagcheck.traffic.models import Exchange

log = logging.getLogger(__name__)

# For each protocol, and for errors and successes apart, so that polling cannot flush out an error.
KEPT = 5000

View = Callable[..., HttpResponseBase]


def logged(protocol: str) -> Callable[[View], View]:
    """Decorates a view. The path is logged without its query, so keep secrets out of paths."""

    def decorate(view: View) -> View:
        @wraps(view)
        def logging_view(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            status = 500
            try:
                response = view(request, *args, **kwargs)
                status = response.status_code
                return response
            except Http404:
                status = 404
                raise
            finally:
                record(protocol, request.method or "", request.path, status, **_notes(request))

        return logging_view

    return decorate


def note(request: HttpRequest, *, user: User | None = None, error: str = "") -> None:
    """Tell the log who is calling, or why the call is refused."""
    if user:
        _notes(request)["user"] = user
    if error:
        _notes(request)["error"] = error


def record(
    protocol: str, method: str, path: str, status: int, *, user: User | None = None, error: str = ""
) -> None:
    if not error and not 0 < status < 400:
        error = f"HTTP {status}"
    try:
        Exchange.objects.create(
            protocol=protocol,
            user=user,
            method=printable(method, 10),
            path=printable(path),
            status=status,
            error=printable(error),
        )
    except DatabaseError:
        # The call's own work is committed by now, and its answer must still go out.
        log.warning("A call could not be noted in the traffic log.")


def recent(*protocols: str, errors: bool = False) -> QuerySet[Exchange]:
    found = Exchange.objects.filter(protocol__in=protocols).select_related("user").order_by("-id")
    return found.exclude(error="") if errors else found


def prune() -> None:
    for protocol in Exchange.objects.values_list("protocol", flat=True).distinct():
        for calls in (recent(protocol, errors=True), recent(protocol).filter(error="")):
            for newest_to_go in calls.values_list("id", flat=True)[KEPT : KEPT + 1]:
                calls.filter(id__lte=newest_to_go).delete()


def _notes(request: HttpRequest) -> dict[str, Any]:
    notes: dict[str, Any] = vars(request).setdefault("traffic_notes", {})
    return notes
