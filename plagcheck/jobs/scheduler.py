"""Keeps jobs moving when nothing else would.

Celery's own scheduler sends its calls through Redis, so it cannot help when Redis is what failed.
"""

import logging
import time
from collections.abc import Callable

from django.db import Error, connection
from django.utils.module_loading import autodiscover_modules

from plagcheck.jobs import claims
from plagcheck.jobs.broker import wake
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import KINDS

log = logging.getLogger(__name__)

# How long due jobs may lie with no worker at work: delay in an outage, against false alarms.
PATIENCE_SECONDS = 10
_START_SECONDS = 60  # for the jobs that it finds at its start, when workers are starting too
_PERIODIC_SECONDS = 60  # a periodic job asks for its next run itself; this is for the first


class Scheduler:
    """Any number may run at once. `fallback_worker` is called when no worker answers the calls."""

    def __init__(self, fallback_worker: Callable[[], None]) -> None:
        autodiscover_modules("tasks")
        self.fallback_worker = fallback_worker
        self.moving_at = self.periodic_at = time.monotonic()
        self.patience = _START_SECONDS
        self.database_answers = True

    def tick(self) -> None:
        try:
            self._schedule_periodic()
            self._sweep()
        except Error as error:
            if self.database_answers:
                log.warning("The database does not answer: %s", error)
            connection.close()
            self.database_answers, self.moving_at = False, time.monotonic()
        else:
            if not self.database_answers:
                log.warning("The database answers again.")
            self.database_answers = True

    def _schedule_periodic(self) -> None:
        if time.monotonic() >= self.periodic_at:
            self.periodic_at = time.monotonic() + _PERIODIC_SECONDS
            for kind in KINDS.values():
                if kind.every:
                    kind.keep_scheduled()

    def _sweep(self) -> None:
        waiting = Job.objects.due().filter(kind__in=KINDS).exists()
        if waiting:
            wake()
        if not waiting or claims.any_held():
            self.moving_at, self.patience = time.monotonic(), PATIENCE_SECONDS
        elif time.monotonic() - self.moving_at > self.patience:
            log.warning("No worker is taking the jobs, so the scheduler does them.")
            self.moving_at = time.monotonic()
            self.fallback_worker()
