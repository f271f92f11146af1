"""Claims jobs and runs them."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from datetime import timedelta
from typing import NamedTuple

from django.db import connection, transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from plagcheck.jobs import interruptions, timings
from plagcheck.jobs.claims import claim_any, claim_free
from plagcheck.jobs.interruptions import Interruption
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import KINDS, Kind, Priority
from plagcheck.jobs.timings import Outcome

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 5  # counted at the start of a run, so that a crash counts too
_LOOK_AHEAD = 16  # jobs fetched at a time, since other workers may hold the first few
_LOOK_FOR_MATES = 200  # waiting jobs among which a batch is sought


class _Row(NamedTuple):
    id: int
    subject: str
    priority: int
    attempts: int
    """This one included."""
    interruptions: int


@dataclass
class Runner:
    background_slots: Sequence[str] = ()
    """If given, a job that no student waits for runs only while it holds one of these."""
    guard: Callable[[Kind], AbstractContextManager[None]] = lambda kind: nullcontext()
    """Is entered around each run."""
    _owed: list[tuple[QuerySet[Job], Interruption]] = field(default_factory=list)
    """Jobs whose attempt is given back as soon as the database answers again."""

    def run_next(self) -> bool:
        """False if there is no job that this worker may take. Raises during an outage."""
        self._settle()
        due = Job.objects.due().filter(kind__in=KINDS).order_by("priority", "id")
        while found := list(due.values_list("kind", "subject", "priority")[:_LOOK_AHEAD]):
            for name, subject, priority in dict.fromkeys(found):
                with self._slot(priority) as has_slot:
                    if not has_slot:
                        return False
                    with claim_any([subject]) as claimed:
                        if claimed and self._run(KINDS[name], subject):
                            return True
            due = due.exclude(subject__in=[subject for _, subject, _ in found])
        return False

    def _slot(self, priority: int) -> AbstractContextManager[bool]:
        if priority <= Priority.UPLOAD or not self.background_slots:
            return nullcontext(True)
        return claim_any(self.background_slots)

    def _run(self, kind: Kind, subject: str) -> bool:
        rows = _start(kind, [subject])
        if not rows:
            return False
        with claim_free(_mates(kind, rows)) as mates:
            self._serve(kind, rows + _start(kind, mates))
        return True

    def _serve(self, kind: Kind, rows: list[_Row]) -> None:
        # Rows added from here on stay behind and bring another run.
        served = Job.objects.filter(id__in=[row.id for row in rows])
        subjects = list(dict.fromkeys(row.subject for row in rows))
        attempt = max(row.attempts for row in rows if row.subject == subjects[0])
        began = time.monotonic()
        try:
            with self.guard(kind):
                outcome = _attempt(kind, subjects, served, attempt)
        except BaseException as error:
            interruption = interruptions.classify(error)
            if interruption is Interruption.OUTAGE or not _connected():
                self._owed.append((served, interruption or Interruption.ACCIDENT))
                if not connection.in_atomic_block:
                    connection.close()  # it may have been cut off in the middle of a query
                    self._settle()
                raise
            if interruption and interruptions.forgive(served, interruption):
                return
            log.exception("Attempt %d at %s %s failed.", attempt, kind.name, " ".join(subjects))
            pause = timedelta(seconds=0 if subjects[1:] else 2 ** min(attempt, 10))
            served.update(started_at=None, run_after=Now() + pause)
            outcome = Outcome.FAILED
        timings.record(kind.name, subjects, outcome, time.monotonic() - began)

    def _settle(self) -> None:
        while self._owed:
            interruptions.forgive(*self._owed[-1])
            self._owed.pop()


def _connected() -> bool:
    return connection.connection is not None and connection.is_usable()


def _start(kind: Kind, subjects: list[str]) -> list[_Row]:
    """Counts an attempt on their due rows."""
    if not subjects:
        return []
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE jobs_job SET attempts = attempts + 1, started_at = statement_timestamp()"
            " WHERE kind = %s AND subject = ANY(%s) AND run_after <= statement_timestamp()"
            f" RETURNING {', '.join(_Row._fields)}",
            [kind.name, subjects],
        )
        return sorted(map(_Row._make, cursor.fetchall()))


def _mates(kind: Kind, rows: list[_Row]) -> list[str]:
    """The subjects that should share the run of these rows, which is their first."""
    if not kind.batching or any(row.attempts > 1 or row.interruptions for row in rows):
        return []
    untried = Job.objects.due().filter(
        kind=kind.name, priority=min(row.priority for row in rows), attempts=0, interruptions=0
    )
    subject = rows[0].subject
    waiting = untried.exclude(subject=subject).order_by("id").values_list("subject", flat=True)
    others = list(dict.fromkeys(waiting[:_LOOK_FOR_MATES]))
    return kind.batching.mates(subject, others) if others else []


def _attempt(kind: Kind, subjects: list[str], served: QuerySet[Job], attempt: int) -> Outcome:
    subject = subjects[0]
    if attempt <= MAX_ATTEMPTS:
        if kind.batching and subjects[1:]:
            kind.batching.run(subjects)
        else:
            kind.run(subject)
        _finish(kind, served)
        return Outcome.DONE
    log.error("Giving up on %s %s.", kind.name, subject)
    with transaction.atomic():
        if kind.give_up:
            kind.give_up(subject)
        _finish(kind, served)
    return Outcome.GIVEN_UP


def _finish(kind: Kind, served: QuerySet[Job]) -> None:
    if not kind.every:
        served.delete()
        return
    with transaction.atomic():
        served.delete()
        kind.keep_scheduled(kind.every)


def drain() -> None:
    """Run due jobs, in this process, until there are none."""
    runner = Runner()
    while runner.run_next():
        pass
