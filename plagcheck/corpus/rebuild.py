"""Signs stored documents again.

Each swaps its old rows for the new ones in one transaction, so it can be found at every moment.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import QuerySet

from plagcheck.corpus import bands
from plagcheck.corpus.models import LIBRARY, Document, Rebuild, Status
from plagcheck.corpus.tasks import group_sources
from plagcheck.engine.sketch.fingerprint import SCHEME, fingerprints
from plagcheck.engine.text.tokens import tokenize

_LOCK = (0x7265696E, 0)
_IDS_AT_ONCE = 2000


class AlreadyRunning(Exception):
    pass


@contextmanager
def exclusively() -> Iterator[None]:
    """Raises AlreadyRunning if another process is rebuilding."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", _LOCK)
        if cursor.fetchall() != [(True,)]:
            raise AlreadyRunning
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s, %s)", _LOCK)


def bookmark() -> Rebuild:
    """Where the last run stopped. What it did under another scheme does not count."""
    Rebuild.objects.exclude(scheme=SCHEME).delete()
    return Rebuild.objects.filter(scheme=SCHEME).first() or Rebuild(scheme=SCHEME)


def signed() -> QuerySet[Document]:
    return Document.objects.filter(status=Status.DONE)


def outdated() -> QuerySet[Document]:
    """Signed under an earlier scheme: checks may miss these until they are rebuilt."""
    return signed().filter(scheme__lt=SCHEME)


def ids_and_words(documents: QuerySet[Document]) -> Iterator[tuple[int, int]]:
    """In the order of their ids, without keeping a transaction open."""
    rows = documents.order_by("id").values_list("id", "words")
    last = 0
    while page := list(rows.filter(id__gt=last)[:_IDS_AT_ONCE]):
        yield from page
        last = page[-1][0]


def sign_again(ids: Sequence[int]) -> None:
    # A text never changes once it is read, so the slow part needs no lock.
    texts = dict(Document.objects.filter(id__in=ids).values_list("id", "text"))
    marks = dict(zip(texts, fingerprints(list(map(tokenize, texts.values()))), strict=True))
    with transaction.atomic():
        rows = Document.objects.filter(id__in=marks).only("scope", *bands.NOTED_FIELDS)
        documents = list(rows.order_by("id").select_for_update(no_key=True))
        if not documents:
            return
        for document in documents:
            bands.note(document, marks[document.id])
            document.save(update_fields=bands.NOTED_FIELDS)
        bands.erase_by_id(ids)
        bands.copy_rows(documents, [marks[document.id] for document in documents])
        group_sources([document.id for document in documents if document.scope == LIBRARY])


def add_indexes() -> None:
    """Index the band tables by document for the time of a rebuild, without blocking writers.

    The keys of another scheme cannot be computed again, so each batch would scan the tables.
    """
    with connection.cursor() as cursor:
        for table, index in _indexes():
            cursor.execute(
                "SELECT FROM pg_index WHERE indexrelid = to_regclass(%s) AND indisvalid", [index]
            )
            if not cursor.rowcount:
                cursor.execute(f"DROP INDEX CONCURRENTLY IF EXISTS {index}")  # half built
                cursor.execute(f"CREATE INDEX CONCURRENTLY {index} ON {table} (document_id)")


def drop_indexes() -> None:
    with connection.cursor() as cursor:
        for _, index in _indexes():
            cursor.execute(f"DROP INDEX CONCURRENTLY IF EXISTS {index}")


def _indexes() -> list[tuple[str, str]]:
    """Each table that holds band rows, partitions one by one, with the name for its index."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT coalesce(inhrelid::regclass::text, name) FROM unnest(%s::text[]) AS name
            LEFT JOIN pg_inherits ON inhparent = name::regclass
            """,
            [[table._meta.db_table for table in bands.TABLES]],
        )
        return [(table, f"{table}_rebuild") for (table,) in cursor.fetchall()]
