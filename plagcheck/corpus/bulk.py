"""Adds many library sources at once: read and signed first, then stored in one transaction."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.db import connection, transaction

from plagcheck.corpus import bands, documents
from plagcheck.corpus.models import LIBRARY, Document, OriginalPart, Status
from plagcheck.corpus.originals import PART_BYTES, printable
from plagcheck.corpus.tasks import group_sources
from plagcheck.engine.sketch.fingerprint import Fingerprint
from plagcheck.extract import ExtractError
from plagcheck.operations import disk

_CHECKSUM_LOCKS = 0x73686132


@dataclass(frozen=True, slots=True)
class Prepared:
    """A document that is not saved yet, with all that is stored beside it."""

    document: Document
    original: bytes
    marks: Fingerprint


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def in_library(checksums: Collection[str]) -> dict[str, Document]:
    """The sources that have these bytes, without their texts."""
    sources = Document.objects.filter(scope=LIBRARY, sha256__in=checksums)
    return {d.sha256: d for d in sources.exclude(status=Status.FAILED).only("sha256", "status")}


def prepare(files: Sequence[tuple[bytes, str]]) -> list[Prepared | ExtractError]:
    """For each file, given with its name, its document or why it cannot be a source."""
    return [
        reading if isinstance(reading, ExtractError) else _prepared(*file, reading)
        for file, reading in zip(files, documents.read(files), strict=True)
    ]


def _prepared(data: bytes, filename: str, reading: documents.Reading) -> Prepared:
    name = printable(filename) or "untitled"
    document = Document(title=name, filename=name, size=len(data), sha256=checksum(data))
    reading.apply_to(document)
    return Prepared(document, data, reading.marks)


@transaction.atomic
def add_sources(batch: Sequence[Prepared]) -> list[Document]:
    """Store those whose bytes the library lacks, and return them. Raises Refused on a full disk."""
    by_checksum: dict[str, Prepared] = {}
    for prepared in batch:
        by_checksum.setdefault(prepared.document.sha256, prepared)
    lock_checksums(by_checksum)
    known = in_library(by_checksum)
    new = [prepared for key, prepared in by_checksum.items() if key not in known]
    sources = store(new) if new else []
    group_sources([source.id for source in sources])
    return sources


def lock_checksums(checksums: Collection[str]) -> None:
    """Until the commit, nobody else adds these bytes. Taken in order, the locks cannot deadlock."""
    locks = sorted(int(checksum[:7], 16) for checksum in checksums)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_advisory_xact_lock(%s, unnest(%s::integer[]))", [_CHECKSUM_LOCKS, locks]
        )


def store(batch: Sequence[Prepared]) -> list[Document]:
    with disk.room_for(sum(len(prepared.original) for prepared in batch)):
        stored = [prepared.document for prepared in batch]
        _copy_documents(stored)
        _copy_originals(batch)
        bands.copy_rows(stored, [prepared.marks for prepared in batch])
    return stored


def _copy_documents(new: Sequence[Document]) -> None:
    """`bulk_create`, which spends longer on quoting a text than the engine does on signing it."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence('corpus_document', 'id'))"
            " FROM generate_series(1, %s)",
            [len(new)],
        )
        for document, (number,) in zip(new, cursor.fetchall(), strict=True):
            document.id = number
    fields = Document._meta.concrete_fields
    with bands.copy_into(Document, [str(field.column) for field in fields]) as copy:
        copy.set_types([str(field.db_type(connection)).partition("(")[0] for field in fields])
        for document in new:
            copy.write_row([field.pre_save(document, add=True) for field in fields])


def _copy_originals(batch: Sequence[Prepared]) -> None:
    with bands.copy_into(OriginalPart, ["document_id", "number", "data"]) as copy:
        copy.set_types(["integer", "integer", "bytea"])
        for prepared in batch:
            for number, start in enumerate(range(0, len(prepared.original), PART_BYTES)):
                part = prepared.original[start : start + PART_BYTES]
                copy.write_row((prepared.document.id, number, part))
