"""Full addresses of this installation, to be handed on to other people and systems."""

from django.conf import settings
from django.http import HttpRequest


def site_url(request: HttpRequest) -> str:
    # A server may call by an inner name that no student's browser can reach.
    return str(settings.PUBLIC_URL or request.build_absolute_uri("/").rstrip("/"))


def absolute(request: HttpRequest, path: str) -> str:
    return site_url(request) + path
