"""Which language a person reads: the one they chose, or else their browser's."""

from contextlib import suppress

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin

from plagcheck.accounts.models import User
from plagcheck.operations.refusals import is_api


def supported(locale: str) -> str:
    """Ours for a locale such as de-AT or fr_CA. Empty if there is none."""
    try:
        return translation.get_supported_language_variant(locale.replace("_", "-").lower())
    except LookupError:
        return ""


def activate(locale: str) -> None:
    """For the rest of this request. If we lack the language, the browser's stays."""
    if language := supported(locale):
        translation.activate(language)


def of(user: User | None) -> str:
    """For what is written while they are away, such as mail."""
    known = supported(user.language) or supported(user.browser_language) if user else ""
    return known or settings.LANGUAGE_CODE


def choose(user: User, locale: str) -> None:
    if (language := supported(locale)) != user.language:
        user.language = language
        user.save(update_fields=["language"])


class Middleware(MiddlewareMixin):
    """Follows Django's LocaleMiddleware. The API goes by its caller's Accept-Language alone."""

    def process_request(self, request: HttpRequest) -> None:
        if is_api(request):
            return
        with suppress(OperationalError, InterfaceError):  # the view says that the database is down
            if not (user := request.user).is_authenticated:
                return
            asked = translation.get_language()
            if "Accept-Language" in request.headers and asked != user.browser_language:
                User.objects.filter(id=user.id).update(browser_language=asked)
            activate(user.language)
