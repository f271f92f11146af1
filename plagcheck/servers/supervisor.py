"""The main loop of the commands that stay in the foreground."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.db import connections

from plagcheck.servers import health, programs
from plagcheck.servers.errors import ServerError
from plagcheck.servers.postgres import Postgres
from plagcheck.servers.processes import Child, stopped_together

log = logging.getLogger(__name__)

TICK_SECONDS = 0.5  # the delay that a lost wake-up call causes, against queries while idle
_POSTGRES_PAUSE_SECONDS = 5


@dataclass
class Supervisor:
    stopping: threading.Event
    postgres: Postgres | None
    children: Sequence[Child]
    schedules: bool = False
    broker: Child | None = None
    """Is kept running like the children, but stopped by the caller, after them."""

    def run(self, started: Callable[[], None] = lambda: None) -> None:
        """Keep everything running until told to stop, then stop the children."""
        from plagcheck.jobs.interruptions import forgive_interrupted
        from plagcheck.jobs.scheduler import Scheduler

        fallback_worker = programs.fallback_worker()
        with stopped_together([*self.children, fallback_worker]):
            forgive_interrupted()
            self.revive()
            scheduler = Scheduler(fallback_worker.start) if self.schedules else None
            started()
            # In a thread, since the loop below waits for the database like everyone else.
            threading.Thread(target=self.watch_postgres, name="postgres", daemon=True).start()
            connections.close_all()
            while self.revive():
                if scheduler:
                    scheduler.tick()
                self.stopping.wait(TICK_SECONDS)

    def watch_postgres(self) -> None:
        while self.postgres and not self.stopping.wait(health.PAUSE_SECONDS):
            self.postgres.end_if_silent()

    def revive(self) -> bool:
        """Start whatever is not running. False once it is time to stop."""
        try:
            if self.postgres and not self.stopping.is_set():
                self.postgres.ensure_running()
        except (ServerError, OSError) as error:
            # A full disk, most likely. Meanwhile the web server can at least tell people to wait.
            log.error("%s", str(error))
            self.stopping.wait(_POSTGRES_PAUSE_SECONDS)
        for child in filter(None, [self.broker, *self.children]):
            if not self.stopping.is_set():
                child.ensure_running()
        return not self.stopping.is_set()
