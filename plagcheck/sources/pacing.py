"""Spaces the requests to each host, across all workers."""

import time
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils.translation import gettext as _

from plagcheck.sources.errors import Busy

# A turn that comes this soon is waited for. Longer holds a worker idle; shorter restarts more jobs.
PATIENCE = timedelta(seconds=10)
LONGEST_HOLD = timedelta(days=7)

_TAKE_TURN = """
    INSERT INTO sources_host AS host (name, free_at) VALUES (%(host)s, clock_timestamp() + %(gap)s)
    ON CONFLICT (name) DO UPDATE SET free_at = greatest(host.free_at, clock_timestamp()) + %(gap)s
    WHERE host.free_at <= clock_timestamp() + %(patience)s
    RETURNING free_at - %(gap)s - clock_timestamp()
"""
_HOLD = """
    INSERT INTO sources_host AS host (name, free_at)
    VALUES (%s, clock_timestamp() + make_interval(secs => %s))
    ON CONFLICT (name) DO UPDATE SET free_at = greatest(host.free_at, excluded.free_at)
"""
_WAIT = "SELECT max(free_at) - clock_timestamp() FROM sources_host WHERE name = %s"


def usual_gap() -> timedelta:
    limit: int = settings.REQUESTS_PER_HOST
    return timedelta(minutes=1) / limit if limit else timedelta()


def patience() -> timedelta:
    return max(PATIENCE, usual_gap())


def take_turn(host: str, gap: timedelta, patience: timedelta) -> None:
    """Wait until the host may be asked, and keep the `gap` after that free. Raises Busy."""
    with connection.cursor() as cursor:
        values: dict[str, Any] = {"host": host, "gap": gap, "patience": patience}
        cursor.execute(_TAKE_TURN, values)
        if turn := cursor.fetchone():
            time.sleep(max(turn[0].total_seconds(), 0))
            return
        cursor.execute(_WAIT, [host])
        wait = cursor.fetchone()[0] or timedelta()
    raise Busy(wait, _("It is waiting for its turn at %(host)s.") % {"host": host})


def hold(host: str, delay: timedelta) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_HOLD, [host, min(delay, LONGEST_HOLD).total_seconds()])
