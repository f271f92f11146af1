"""Records how long runs take and how they end."""

import logging
import math
from collections.abc import Sequence
from enum import StrEnum

from django.db import connection

log = logging.getLogger(__name__)

BOUNDS = (0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 15.0, 60.0, 300.0, math.inf)


class Outcome(StrEnum):
    DONE = "done"
    FAILED = "failed"
    GIVEN_UP = "given_up"


def record(kind: str, subjects: Sequence[str], outcome: Outcome, seconds: float) -> None:
    """A run that several subjects shared counts for each, with its part of the time."""
    each = seconds / len(subjects)
    for subject in subjects:
        facts = {"kind": kind, "subject": subject, "outcome": outcome, "seconds": round(each, 3)}
        log.info("Job", extra={"facts": facts})
    bound = next(bound for bound in BOUNDS if each <= bound)
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO jobs_runs AS runs (kind, outcome, up_to_seconds, count, seconds)"
            " VALUES (%s, %s, %s, %s, %s) ON CONFLICT (kind, outcome, up_to_seconds) DO UPDATE"
            " SET count = runs.count + excluded.count, seconds = runs.seconds + excluded.seconds",
            [kind, outcome.value, bound, len(subjects), seconds],
        )
