"""Declaring kinds of work and asking for it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import IntEnum

from django.db import transaction
from django.db.models.functions import Now

from plagcheck.jobs.broker import wake
from plagcheck.jobs.models import Job

# Long enough to read the longest scan; a job that hangs holds its worker for this long.
TIME_LIMIT = timedelta(minutes=30)


class Priority(IntEnum):
    """Lower runs first, so that bulk work never stands before a waiting student."""

    UPLOAD = 0
    NOTIFY = 10
    REFRESH = 20
    SEARCH = 25
    BULK = 30


@dataclass(frozen=True, slots=True)
class Batching:
    """Lets jobs that wait at the same time share a run. None ever waits for others to come.

    After a run that failed or was cut off, each of its jobs is tried by itself.
    """

    mates: Callable[[str, Sequence[str]], list[str]]
    """Given a subject and others that wait, those of them that should join it."""
    run: Callable[[Sequence[str]], None]


@dataclass(frozen=True, slots=True)
class Kind:
    """`run` gets a subject, and must be safe to call twice and after the subject is deleted.

    Two jobs with one subject never run at once, whatever their kinds. Define kinds in an app's
    `tasks` module, or in one that it imports, so that workers know them.
    """

    name: str
    run: Callable[[str], None]
    priority: Priority
    give_up: Callable[[str], None] | None = None
    every: timedelta | None = None
    """Makes it periodic: it runs this long after its last run, with its name as the subject."""
    time_limit: timedelta = TIME_LIMIT
    batching: Batching | None = None

    def __post_init__(self) -> None:
        KINDS[self.name] = self

    def enqueue(
        self,
        subjects: Iterable[object],
        *,
        delay: timedelta = timedelta(),
        priority: Priority | None = None,
    ) -> None:
        """Ask for the work in the caller's transaction: both happen or neither."""
        rank = self.priority if priority is None else priority
        jobs = [
            Job(kind=self.name, subject=str(subject), priority=rank, run_after=Now() + delay)
            for subject in subjects
        ]
        if jobs:
            Job.objects.bulk_create(jobs, batch_size=2000)
            transaction.on_commit(wake)

    def keep_scheduled(self, delay: timedelta = timedelta()) -> None:
        """Ask for a periodic kind's next run, unless that has been done."""
        if not Job.objects.filter(kind=self.name, subject=self.name).exists():
            self.enqueue([self.name], delay=delay)


KINDS: dict[str, Kind] = {}
