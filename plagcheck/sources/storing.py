"""Turns a page into a stored source, so that the evidence outlasts the page."""

from datetime import timedelta
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from django.db import transaction
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.corpus import bulk, documents
from plagcheck.corpus.models import LIBRARY, PUBLISHED, Document, Status
from plagcheck.corpus.originals import printable
from plagcheck.corpus.sites import site_of
from plagcheck.corpus.tasks import group_sources
from plagcheck.engine.sketch.fingerprint import fingerprint
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports.tasks import ADD_SOURCE
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Unreadable

# A page is not downloaded again this soon. Longer spares the site, and misses its latest edits.
FRESH_FOR = timedelta(days=1)


def fresh_copy(url: str) -> Document | None:
    copies = Document.objects.filter(url=url, scope__in=PUBLISHED, status=Status.DONE)
    return copies.exclude(url="").filter(created_at__gt=Now() - FRESH_FOR).order_by("id").last()


def store(page: Page, scope: int, added_by: User | None = None) -> Document:
    """A page that has changed is stored beside its earlier text. Raises Unreadable or Refused."""
    tokens = tokenize(page.extracted.text)
    if tokens.words < documents.MIN_WORDS:
        raise Unreadable(_("It has next to no text."))
    name = unquote(PurePosixPath(urlsplit(page.url).path).name) or site_of(page.url)
    is_file = scope == LIBRARY and page.charset is None and page.body
    original = page.body if is_file else page.extracted.text.encode()
    document = Document(
        scope=scope,
        url=page.url,
        title=printable(page.title) or printable(name),
        filename=printable(name, 250) + ("" if is_file else ".txt"),
        size=len(original),
        sha256=bulk.checksum(original),
        added_by=added_by,
    )
    reading = documents.Reading(page.extracted, tokens.words, fingerprint(tokens))
    reading.apply_to(document)
    with transaction.atomic():
        bulk.lock_checksums([document.sha256])
        if known := _same(document):
            return known
        bulk.store([bulk.Prepared(document, original, reading.marks)])
        if scope == LIBRARY:
            group_sources([document.id])
        ADD_SOURCE.enqueue([document.public_id])
    return document


def _same(document: Document) -> Document | None:
    """A mirror is a source of its own, since a teacher may exclude its site or the other's."""
    same = Document.objects.filter(sha256=document.sha256, status=Status.DONE).defer("text")
    if document.scope == LIBRARY:
        return same.filter(scope=LIBRARY).first()
    return same.filter(scope__in=PUBLISHED, url=document.url).first()
