"""Uploaded files, kept in Postgres: one transaction stores all of an upload or none of it."""

import hashlib
import re
from collections.abc import Iterator
from typing import IO

from django.db import transaction

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Document, OriginalPart
from plagcheck.extract.limits import check_size
from plagcheck.operations import disk

PART_BYTES = 2**20
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")


def printable(name: str, length: int = 255) -> str:
    """A name that Postgres can store and that cannot reorder the text around it."""
    return _UNPRINTABLE.sub("\ufffd", name).strip()[:length]


@transaction.atomic
def store(
    file: IO[bytes], filename: str, scope: int, *, title: str = "", added_by: User | None = None
) -> Document:
    """Keep a file, unread. Raises ExtractError if it is too large, Refused if there is no room."""
    size = file.seek(0, 2)
    check_size(size)
    filename = printable(filename) or "untitled"
    with disk.room_for(size):
        document = Document.objects.create(
            scope=scope,
            title=printable(title) or filename,
            filename=filename,
            size=size,
            sha256=checksum(file),
            added_by=added_by,
        )
        for number, data in enumerate(_pieces(file)):
            OriginalPart.objects.create(document=document, number=number, data=data)
    return document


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
