"""Who is calling, by the token that they send."""

from uuid import UUID

from django.http import HttpRequest

from plagcheck.accounts import tokens
from plagcheck.accounts.models import Token
from plagcheck.courses.access import Viewer
from plagcheck.traffic import call_log


def token_of(request: HttpRequest) -> Token | None:
    """The live token in `Authorization: Bearer`. The traffic log learns whose it is."""
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    token = tokens.recognise(secret.strip()) if scheme.lower() == "bearer" else None
    if token:
        call_log.note(request, user=token.user)
    return token


def viewer_of(token: Token) -> Viewer:
    """Applies the limit to courses. Each API applies `token.read_only` to its own routes."""
    courses = None if token.courses is None else frozenset(map(UUID, token.courses))
    return Viewer(token.user, only_courses=courses)
