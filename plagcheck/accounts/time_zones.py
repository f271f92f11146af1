"""Whose clock a page shows: the person's own, or else the school's."""

import zoneinfo
from contextlib import suppress
from datetime import datetime
from functools import cache

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest
from django.utils import dateformat, timezone
from django.utils.deprecation import MiddlewareMixin

from plagcheck.accounts.models import School, User
from plagcheck.operations.refusals import is_api

_REGIONS = (
    *("Africa/", "America/", "Antarctica/", "Arctic/", "Asia/"),
    *("Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/"),
)
_PROBES = ("/readyz", "/metrics")


@cache
def names() -> frozenset[str]:
    return frozenset(zoneinfo.available_timezones() - {"localtime", "Factory"})


def choices(chosen: str = "") -> list[tuple[str, str]]:
    """The zones named after places, and `chosen`, which may be an older name such as US/Pacific."""
    places = sorted(name for name in names() if name.startswith(_REGIONS) or name == chosen)
    return [(name, name.replace("_", " ")) for name in dict.fromkeys(["UTC", *places])]


def chosen_for_school() -> str:
    """Empty until someone has chosen. PLAGCHECK_TIME_ZONE wins over the administrator's page."""
    if settings.TIME_ZONE_IS_FIXED:
        return settings.TIME_ZONE
    return School.objects.values_list("time_zone", flat=True).first() or ""


def choose_for_school(name: str) -> None:
    School.objects.update_or_create(id=School.ONLY, defaults={"time_zone": name})


def of(user: User | None) -> zoneinfo.ZoneInfo:
    name = (user and user.time_zone) or chosen_for_school()
    return zoneinfo.ZoneInfo(name if name in names() else settings.TIME_ZONE)


def deadline(moment: datetime) -> str:
    """In the current zone, which it names: "21 Dec 2026, 08:00 PST"."""
    local = timezone.localtime(moment)
    zone = local.tzname() or ""
    # Many zones have no letters, and a bare "+03" after a time reads as a sum.
    return f"{dateformat.format(local, 'j M Y, H:i')} {zone if zone.isalpha() else f'UTC{zone}'}"


class Middleware(MiddlewareMixin):
    """The zone stays on after the view, since a streamed answer is written later."""

    def process_request(self, request: HttpRequest) -> None:
        timezone.deactivate()
        if is_api(request) or request.path_info in _PROBES:
            return
        with suppress(OperationalError, InterfaceError):  # the view says that the database is down
            timezone.activate(of(request.user if request.user.is_authenticated else None))
