"""Tells a job's own failures from those of its surroundings, which cost it no attempt."""

import errno
from datetime import timedelta
from enum import Enum, auto

import psycopg
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import F, QuerySet
from django.db.models.functions import Greatest, Now

from plagcheck.jobs.claims import claim_any
from plagcheck.jobs.models import Job

# Past this many, the accidents are the job's own doing, and count after all.
MOST_INTERRUPTIONS = 20
OUTAGE_PAUSE = timedelta(seconds=2)

# SQLSTATEs: disk full, too many connections, read-only after a failover.
_OUTAGES = ("53100", "53300", "25006")
# Connection, deadlock, memory, shutdown, I/O; a row that was deleted or added meanwhile.
_ACCIDENTS = ("08", "40", "53", "57P", "58", "23503", "23505")


class Interruption(Enum):
    OUTAGE = auto()
    """Cannot be the job's fault, so the job waits for as long as it lasts."""
    ACCIDENT = auto()
    """Is seldom its fault: a lost connection, a power cut, a race with another transaction."""


def classify(error: BaseException) -> Interruption | None:
    if not isinstance(error, Exception):
        return Interruption.OUTAGE  # the worker was told to stop
    if isinstance(error, ObjectDoesNotExist):
        return Interruption.ACCIDENT
    if isinstance(error, OSError):
        no_room = (errno.ENOSPC, errno.EDQUOT, errno.EROFS)
        return Interruption.OUTAGE if error.errno in no_room else None
    cause = error if isinstance(error, psycopg.Error) else error.__cause__
    if isinstance(cause, psycopg.Error):
        if cause.sqlstate is None:
            return Interruption.ACCIDENT if isinstance(cause, psycopg.OperationalError) else None
        if cause.sqlstate in _OUTAGES:
            return Interruption.OUTAGE
        return Interruption.ACCIDENT if cause.sqlstate.startswith(_ACCIDENTS) else None
    return classify(cause) if cause else None


def forgive(jobs: QuerySet[Job], interruption: Interruption) -> bool:
    """Give back the attempt that a run took. False if the jobs have been forgiven too often."""
    refund = {"attempts": Greatest(F("attempts") - 1, 0), "started_at": None}
    if interruption is Interruption.OUTAGE:
        jobs.update(**refund, run_after=Now() + OUTAGE_PAUSE)
        return True
    if jobs.filter(interruptions__gte=MOST_INTERRUPTIONS).exists():
        return False
    jobs.update(**refund, interruptions=F("interruptions") + 1)
    return True


def forgive_interrupted() -> None:
    """For a server that starts: what was running when it was killed is not to blame."""
    started = Job.objects.filter(started_at__isnull=False)
    for subject in set(started.values_list("subject", flat=True)):
        with claim_any([subject]) as abandoned:
            if abandoned:
                forgive(started.filter(subject=subject), Interruption.ACCIDENT)
