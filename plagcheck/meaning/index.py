"""The pgvector indexes over sentences' signs, and looking sentences up in them.

Workers make them, not a migration, so that a database without the extension still migrates, and
can be given it later.
"""

import platform
from collections.abc import Collection
from pathlib import Path

import numpy as np
from django.conf import settings
from django.db import NotSupportedError, ProgrammingError, connection, transaction
from django.utils.translation import gettext as _

from plagcheck.corpus.models import LIBRARY, WEB
from plagcheck.engine.arrays import Indices
from plagcheck.engine.meaning.codes import DIMENSIONS, Codes, signs_as_text

# Each has an index of its own, so that a thousand papers cannot hide a library source.
PUBLISHED = f"scope IN ({LIBRARY}, {WEB})"
PAPERS = "scope > 0"
UNSTORED = f"scope < 0 AND scope <> {WEB}"
INDEXES = {"meaning_published": PUBLISHED, "meaning_papers": PAPERS, "meaning_unstored": UNSTORED}

PROCESSORS = Path("/proc/cpuinfo")
OLDEST_PGVECTOR = (0, 8)  # the first that searches on when a condition rules out the nearest
# More links for each sentence find more of its true neighbours, at 12 bytes a link.
LINKS = 14
BUILD_BREADTH = 64
# Candidates that a look-up keeps: more find more, and take longer. It keeps one for so many stored
# sentences, within these bounds. pgvector allows no more.
SENTENCES_PER_CANDIDATE = 100
FEWEST_CANDIDATES, MOST_CANDIDATES = 200, 1000
MOST_VISITED = 2000  # when it has to search on


class NoExtension(Exception):
    """The message says what is missing."""


def missing_extension() -> str:
    """What the database server lacks, if anything."""
    if settings.DATABASE_FOLDER and _lacks_avx2():
        return _(
            "The pgvector of the embedded database needs a processor with AVX2. Give the virtual "
            "machine its host's processor type, or use a database server that has pgvector."
        )
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT coalesce(installed_version, default_version) FROM pg_available_extensions"
            " WHERE name = 'vector'"
        )
        versions = [tuple(map(int, version.split(".")[:2])) for (version,) in cursor.fetchall()]
    if versions and versions[0] >= OLDEST_PGVECTOR:
        return ""
    return _("The database server lacks the extension pgvector, in version 0.8 or later.")


def _lacks_avx2() -> bool:
    """Loading the extension would then crash the whole server, so that cannot be the test."""
    return (
        PROCESSORS.exists()
        and platform.machine() == "x86_64"
        and ("avx2" not in PROCESSORS.read_text().split())
    )


def lacking() -> Collection[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT name FROM unnest(%s::text[]) AS name WHERE NOT EXISTS"
            " (SELECT FROM pg_index WHERE indexrelid = to_regclass(name) AND indisvalid)",
            [list(INDEXES)],
        )
        return [name for (name,) in cursor.fetchall()]


def create() -> None:
    """Raises NoExtension. After a restore this takes long, but blocks no other work."""
    if missing := missing_extension():
        raise NoExtension(missing)
    if not (names := lacking()):
        return
    with connection.cursor() as cursor:
        try:
            with transaction.atomic():
                cursor.execute("CREATE EXTENSION IF NOT EXISTS vector")
        except (ProgrammingError, NotSupportedError) as error:
            raise NoExtension(
                _("A superuser has to run this once in the database: CREATE EXTENSION vector")
            ) from error
        manner = "" if connection.in_atomic_block else "CONCURRENTLY"
        # Memory for a million sentences' graph, and not shared: a container has little of that.
        cursor.execute(
            "SET maintenance_work_mem = '768MB'; SET max_parallel_maintenance_workers = 0"
        )
        for name in names:
            cursor.execute(f"DROP INDEX {manner} IF EXISTS {name}")  # if its build broke off
            cursor.execute(
                f"CREATE INDEX {manner} {name} ON meaning_sentence"
                " USING hnsw (signs bit_hamming_ops)"
                f" WITH (m = {LINKS}, ef_construction = {BUILD_BREADTH}) WHERE {INDEXES[name]}"
            )


@transaction.atomic
def nearest(codes: Codes, scopes: str, itself: int, count: int) -> Indices:
    """For each code, `count` rows or fewer: its number, a document, and the bits that differ.

    `scopes` is one of this module's conditions, or a narrower one.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT reltuples FROM pg_class WHERE oid = 'meaning_sentence'::regclass")
        wanted = int(cursor.fetchone()[0]) // SENTENCES_PER_CANDIDATE
        cursor.execute(
            f"SET LOCAL hnsw.ef_search = {min(max(wanted, FEWEST_CANDIDATES), MOST_CANDIDATES)};"
            " SET LOCAL hnsw.iterative_scan = relaxed_order;"
            f" SET LOCAL hnsw.max_scan_tuples = {MOST_VISITED};"
            # Or statistics from when the table was small would have it read whole.
            " SET LOCAL enable_sort = off"
        )
        cursor.execute(
            f"""
            SELECT number - 1, document_id, distance::integer
            FROM unnest(%s::bit({DIMENSIONS})[]) WITH ORDINALITY AS wanted(bits, number), LATERAL (
                SELECT document_id, signs <~> bits AS distance FROM meaning_sentence
                WHERE {scopes} AND document_id <> %s ORDER BY distance LIMIT {count}
            ) AS hits
            WHERE EXISTS (SELECT FROM corpus_document WHERE {scopes})
            """,
            [signs_as_text(codes), itself],
        )
        return np.array(cursor.fetchall(), np.int64).reshape(-1, 3)
