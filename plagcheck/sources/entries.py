"""Reads library sources from their addresses, one job for each."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.corpus.models import LIBRARY, Status
from plagcheck.corpus.originals import printable
from plagcheck.extract import Extracted
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.operations.refusals import Refused
from plagcheck.reports import removal
from plagcheck.sources import downloads, storing
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Busy, FetchError, Unreadable
from plagcheck.sources.models import Entry

PAUSES = [timedelta(minutes=minutes) for minutes in (1, 10, 60, 360)]


@transaction.atomic
def add_addresses(urls: Iterable[str], by: User) -> None:
    """An address that was given before is read again."""
    for url in sorted(set(urls)):
        entry, _new = Entry.objects.get_or_create(
            repository=None, identifier=url, defaults={"links": [url], "added_by": by}
        )
        read_later(entry)


def read_later(entry: Entry) -> None:
    entry.status, entry.failures, entry.error_code, entry.error_message = Status.QUEUED, 0, "", ""
    entry.save()
    READ.enqueue([f"entry {entry.id}"])


@transaction.atomic
def withdraw(entry: Entry) -> None:
    _remove_source(entry)
    entry.delete()


def _read(subject: str) -> None:
    for entry in _waiting(subject):
        try:
            _keep(entry, _page(entry))
        except Busy as busy:
            READ.enqueue([subject], delay=busy.delay)
        except (FetchError, Refused) as failure:
            _fail(entry, subject, failure)


def _waiting(subject: str) -> Iterable[Entry]:
    return Entry.objects.filter(id=int(subject.split()[1]), status=Status.QUEUED)


def _page(entry: Entry) -> Page:
    """The first file that its links lead to; or else the longest page, or the abstract."""
    pages, refusal = [], Unreadable(_("The record has neither an address nor an abstract."))
    for link in entry.links:
        try:
            page = downloads.download(link)
        except Unreadable as failure:
            refusal = failure
            continue
        if page.charset is None:
            return page
        pages.append(page)
    if entry.abstract:
        pages.append(Page(next(iter(entry.links), ""), "", Extracted(entry.abstract)))
    if not pages:
        raise refusal
    return max(pages, key=lambda page: len(page.extracted.text))


@transaction.atomic
def _keep(entry: Entry, page: Page) -> None:
    if not _unchanged(entry):
        return
    page = replace(page, title=entry.title or page.title)
    document = storing.store(page, LIBRARY, entry.added_by)
    # A pasted page's earlier text stays: an essay may have been copied from it.
    if entry.repository_id and entry.document_id != document.id:
        _remove_source(entry)
    entry.document, entry.status, entry.error_message = document, Status.DONE, ""
    entry.save()


@transaction.atomic
def _fail(entry: Entry, subject: str, failure: Exception) -> None:
    if not _unchanged(entry):
        return
    if isinstance(failure, Unreadable) or entry.failures >= len(PAUSES):
        entry.status, entry.error_code = Status.FAILED, "unreadable"
    else:
        READ.enqueue([subject], delay=PAUSES[entry.failures])
    entry.failures, entry.error_message = entry.failures + 1, printable(str(failure), 1000)
    entry.save()


def _unchanged(entry: Entry) -> bool:
    """It may have been withdrawn, or harvested anew, during the download."""
    same = Entry.objects.filter(id=entry.id, updated_at=entry.updated_at)
    return bool(same.select_for_update().values("id"))


def _remove_source(entry: Entry) -> None:
    """Not one that was also uploaded, or that another entry stands for."""
    others = Entry.objects.filter(document=entry.document_id).exclude(id=entry.id)
    document = entry.document
    if document and (document.url or not entry.links) and not others.exists():
        removal.delete_source(document)


def _give_up(subject: str) -> None:
    for entry in _waiting(subject):
        entry.fail("unreadable", _("Reading it broke off. The server's log has the cause."))


READ = Kind("read-entry", _read, Priority.BULK, _give_up)
