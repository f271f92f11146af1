"""Writes and deletes the rows of the band tables."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from django.db import connection, models
from numpy.typing import NDArray
from psycopg import Copy

from plagcheck.corpus.models import Document, DocumentBand, PassageBand, SimHashBlock
from plagcheck.corpus.signals import documents_indexed
from plagcheck.engine.arrays import Hashes, Indices
from plagcheck.engine.sketch.fingerprint import SCHEME, Fingerprint, fingerprint
from plagcheck.engine.sketch.simhash import BLOCKS
from plagcheck.engine.text.tokens import tokenize

Table = type[PassageBand | DocumentBand | SimHashBlock]
TABLES: tuple[Table, ...] = (PassageBand, DocumentBand, SimHashBlock)
NOTED_FIELDS = ("scheme", "signature", "simhash", "key_count")

_COPY_START = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_COPY_END = b"\xff\xff"


def bigints(keys: Hashes) -> str:
    """Keys as a Postgres array. Its integers are signed."""
    return "{" + ",".join(map(str, keys.view(np.int64).tolist())) + "}"


def note(document: Document, marks: Fingerprint) -> None:
    """Set the fields of a document that come from its fingerprint."""
    document.scheme = SCHEME
    document.signature = marks.signature.astype("<u4").tobytes()
    document.simhash = int(np.uint64(marks.simhash).view(np.int64))
    document.key_count = len(marks.passage_keys) + len(marks.document_keys) + BLOCKS


def write(document: Document, marks: Fingerprint) -> None:
    """Add a document's rows and note them on it. The caller holds its row lock, and saves it."""
    note(document, marks)
    copy_rows([document], [marks])


def copy_rows(documents: Sequence[Document], marks: Sequence[Fingerprint]) -> None:
    """Add the rows of documents on which their fingerprints have been noted."""
    ids = np.array([document.id for document in documents], np.int32)
    scopes = np.array([document.scope for document in documents], np.int32)
    simhashes = np.array([document.simhash for document in documents], np.int64)

    keys, owners = _in_key_order([some.passage_keys for some in marks])
    _copy(PassageBand, key=keys, scope=scopes[owners], document_id=ids[owners])
    keys, owners = _in_key_order([some.document_keys for some in marks])
    _copy(DocumentBand, key=keys.astype(np.int32), document_id=ids[owners])
    keys, owners = _in_key_order([some.block_keys for some in marks])
    _copy(
        SimHashBlock, key=keys.astype(np.int32), simhash=simhashes[owners], document_id=ids[owners]
    )
    documents_indexed.send(Document, documents=documents)


def _in_key_order(keys: list[Hashes]) -> tuple[Indices, Indices]:
    """All keys, and which list each is from. Neighbours then go to the same page of the index."""
    joined = np.concatenate(keys).view(np.int64)
    owners = np.repeat(np.arange(len(keys)), [len(some) for some in keys])
    order = joined.argsort()
    return joined[order], owners[order]


def _copy(table: Table, **columns: NDArray[np.signedinteger]) -> None:
    """Send integer columns in the binary format of COPY: each value follows its size in bytes."""
    layout = [("fields", ">i2")]
    for name, values in columns.items():
        layout += [(f"{name} size", ">i4"), (name, f">i{values.itemsize}")]
    rows = np.empty(len(columns["key"]), layout)
    rows["fields"] = len(columns)
    for name, values in columns.items():
        rows[f"{name} size"], rows[name] = values.itemsize, values
    with copy_into(table, columns) as copy:
        copy.write(_COPY_START + rows.tobytes() + _COPY_END)


@contextmanager
def copy_into(table: type[models.Model], columns: Iterable[str]) -> Iterator[Copy]:
    """A binary COPY that fails with Django's errors, as any other query does."""
    statement = f"COPY {table._meta.db_table} ({', '.join(columns)}) FROM STDIN (FORMAT binary)"
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(statement) as copy,
    ):
        yield copy


def erase(document: Document) -> None:
    """Delete a document's rows by computing their keys again, which spares a second index."""
    if document.scheme is None:
        return
    erased = 0
    with connection.cursor() as cursor:
        for table, keys in zip(TABLES, _keys(fingerprint(tokenize(document.text))), strict=True):
            cursor.execute(
                f"DELETE FROM {table._meta.db_table}"
                " WHERE key = ANY(%s::bigint[]) AND document_id = %s",
                [bigints(keys), document.id],
            )
            erased += cursor.rowcount
    if erased != document.key_count:
        # Signed under another scheme or version of Unicode: slow, but leaves nothing behind.
        erase_by_id([document.id])


def erase_by_id(ids: Sequence[int]) -> None:
    """Delete all rows of these documents. Scans the tables, except during a rebuild."""
    for table in TABLES:
        table.objects.filter(document_id__in=ids).delete()


def _keys(marks: Fingerprint) -> tuple[Hashes, ...]:
    """In the order of TABLES."""
    return marks.passage_keys, marks.document_keys, marks.block_keys
