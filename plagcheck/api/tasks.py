"""Keeps the API's logs short."""

from datetime import timedelta

from plagcheck.api import idempotency
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.traffic import call_log, deliveries


def _prune(subject: str) -> None:
    deliveries.prune()
    idempotency.prune()
    call_log.prune()


PRUNE = Kind("prune-api", _prune, Priority.BULK, every=timedelta(minutes=15))
