"""Admits the API's callers."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from plagcheck.accounts.models import Token
from plagcheck.courses.access import Viewer
from plagcheck.operations.refusals import Refused
from plagcheck.traffic.callers import token_of, viewer_of


class Call(HttpRequest):
    auth: Viewer
    token: Token


def require_staff(viewer: Viewer) -> None:
    if not viewer.is_staff:
        message = "This needs a teacher's or an integration's token that is not limited to courses."
        raise Refused(403, "forbidden", message)


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Viewer | None:
        known = token_of(request)
        if known is None:
            return None
        if known.read_only and request.method != "GET":
            raise Refused(403, "read_only", "This token may only read.")
        vars(request)["token"] = known
        return viewer_of(known)
