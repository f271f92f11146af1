"""Uploaded files, kept in Postgres: one transaction stores all of an upload or none of it."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from typing import IO

from django.db import transaction

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Document, OriginalPart
from plagcheck.corpus.portions import portions
from plagcheck.extract.limits import check_size
from plagcheck.operations import disk

PART_BYTES = 2**20
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")


def printable(name: str, length: int = 255) -> str:
    """A name that Postgres can store and that cannot reorder the text around it."""
    return _UNPRINTABLE.sub("\ufffd", name).strip()[:length]


def store(
    file: IO[bytes], filename: str, scope: int, *, title: str = "", added_by: User | None = None
) -> Document:
    """Keep a file, unread. Raises ExtractError if it is too large, Refused if there is no room."""
    with transaction.atomic():
        return store_all([(file, filename)], scope, title=title, added_by=added_by)[0]


def store_all(
    files: Sequence[tuple[IO[bytes], str]],
    scope: int,
    *,
    title: str = "",
    added_by: User | None = None,
) -> list[Document]:
    """As `store`, for files with their names, in the caller's transaction."""
    documents = []
    for file, filename in files:
        size, name = file.seek(0, 2), printable(filename) or "untitled"
        check_size(size)
        documents.append(
            Document(
                scope=scope,
                title=printable(title) or name,
                filename=name,
                size=size,
                sha256=checksum(file),
                added_by=added_by,
            )
        )
    parts = (
        OriginalPart(document=document, number=number, data=data)
        for document, (file, _) in zip(documents, files, strict=True)
        for number, data in enumerate(_pieces(file))
    )
    with disk.room_for(sum(document.size for document in documents)):
        Document.objects.bulk_create(documents)
        for some in portions(parts, lambda part: len(part.data), PART_BYTES):
            OriginalPart.objects.bulk_create(some)
    return documents


def checksum(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for data in _pieces(file):
        digest.update(data)
    return digest.hexdigest()


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(PART_BYTES), b"")


def stream(document: Document) -> Iterator[bytes]:
    for number in range(-(-document.size // PART_BYTES)):
        yield bytes(document.parts.values_list("data", flat=True).get(number=number))


def read(document: Document) -> bytes:
    return b"".join(stream(document))


def read_all(documents: Sequence[Document]) -> list[bytes]:
    small = OriginalPart.objects.filter(document__in=[d for d in documents if d.size <= PART_BYTES])
    whole = dict(small.values_list("document", "data"))
    return [bytes(whole[d.id]) if d.id in whole else read(d) for d in documents]
