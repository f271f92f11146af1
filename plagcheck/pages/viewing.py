"""Hands each page the `Viewer` that it must ask."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate

from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponseBase
from django_htmx.http import HttpResponseClientRefresh

from plagcheck.courses.access import Viewer

View = Callable[..., HttpResponseBase]
ViewerView = Callable[Concatenate[HttpRequest, Viewer, ...], HttpResponseBase]


def signed_in(view: ViewerView) -> View:
    return _guarded(view, lambda viewer: True)


def for_staff(view: ViewerView) -> View:
    return _guarded(view, lambda viewer: viewer.is_staff)


def for_administrators(view: ViewerView) -> View:
    return _guarded(view, lambda viewer: viewer.is_administrator)


def _guarded(view: ViewerView, admits: Callable[[Viewer], bool]) -> View:
    @wraps(view)
    def with_viewer(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return _to_sign_in(request)
        viewer = Viewer(request.user)
        if not admits(viewer):
            raise Http404
        return view(request, viewer, **kwargs)

    return with_viewer


def _to_sign_in(request: HttpRequest) -> HttpResponseBase:
    if "HX-Request" not in request.headers:
        return redirect_to_login(request.get_full_path())
    # A redirect would put the sign-in page into the part of the page that asked.
    response = HttpResponseClientRefresh()
    response.status_code = 401
    return response
