"""Keeps the library up to date with repositories. A job takes one batch, and notes the next."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.corpus.models import URL_LENGTH, Status
from plagcheck.corpus.originals import printable
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.sources import entries, oai
from plagcheck.sources.errors import Busy, FetchError
from plagcheck.sources.models import Entry, Repository

EVERY = timedelta(days=1)
PAUSES = [timedelta(minutes=minutes) for minutes in (1, 10, 60, 360)]  # the last is repeated


@transaction.atomic
def harvest_now(repository: Repository) -> None:
    """Records that could not be read get another try."""
    for entry in repository.entries.filter(status=Status.FAILED):
        entries.read_later(entry)
    _come_back(repository, timedelta())


def _come_back(repository: Repository, delay: timedelta) -> None:
    Job.objects.filter(kind=HARVEST.name, subject=str(repository.id), started_at=None).delete()
    HARVEST.enqueue([repository.id], delay=delay)


def _harvest(subject: str) -> None:
    for repository in Repository.objects.filter(id=subject):
        try:
            batch = _next_batch(repository)
        except Busy as busy:
            _come_back(repository, busy.delay)
        except FetchError as failure:
            _fail(subject, str(failure), start_over=isinstance(failure, oai.TokenExpired))
        else:
            _take(subject, batch)


def _next_batch(repository: Repository) -> oai.Batch:
    if not repository.token:
        return oai.first_batch(repository.url, repository.set_spec, repository.complete_to)
    return oai.next_batch(repository.url, repository.token)


def _locked(subject: str) -> Iterable[Repository]:
    return Repository.objects.select_for_update(no_key=True).filter(id=subject)


@transaction.atomic
def _take(subject: str, batch: oai.Batch) -> None:
    for repository in _locked(subject):
        for record in batch.records:
            _note(repository, record)
        if not repository.token:
            repository.began_on = batch.day
        if not batch.token:
            # From its first day: a record may have changed after its batch had been taken.
            repository.complete_to, repository.harvested_at = repository.began_on, timezone.now()
        repository.token, repository.failures, repository.error = batch.token, 0, ""
        repository.save()
        _come_back(repository, timedelta() if batch.token else EVERY)


def _note(repository: Repository, record: oai.Record) -> None:
    identifier = printable(record.identifier, URL_LENGTH // 4)  # so that its bytes fit an index
    entry = repository.entries.filter(identifier=identifier).first()
    if record.deleted:
        if entry:
            entries.withdraw(entry)
    elif entry is None or entry.datestamp != printable(record.datestamp, 40):
        entry = entry or Entry(repository=repository, identifier=identifier)
        entry.datestamp, entry.title = printable(record.datestamp, 40), printable(record.title)
        entry.links, entry.abstract = record.links, record.abstract
        entry.added_by = repository.added_by
        entries.read_later(entry)


@transaction.atomic
def _fail(subject: str, error: str, start_over: bool = False) -> None:
    """Starting over is cheap: a record whose datestamp is known is not read again."""
    for repository in _locked(subject):
        _come_back(repository, PAUSES[min(repository.failures, len(PAUSES) - 1)])
        repository.failures, repository.error = repository.failures + 1, printable(error, 1000)
        repository.token = "" if start_over else repository.token
        repository.save()


def _give_up(subject: str) -> None:
    _fail(subject, _("The harvest broke off. The server's log has the cause."))


HARVEST = Kind("harvest", _harvest, Priority.BULK, _give_up)
