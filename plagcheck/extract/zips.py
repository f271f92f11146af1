"""Opening a zip and its members without trusting the sizes that it states."""

import os
import struct
import zipfile
import zlib
from typing import IO

from plagcheck.english import gettext_noop
from plagcheck.extract import limits, refusals
from plagcheck.extract.result import ExtractError

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ValueError,
    OSError,
    RuntimeError,
    struct.error,
)
_ENCRYPTED = 0x1
_TAIL_BYTES = 2**16 + 100  # the end records, and the longest comment that can follow them
_MAX_DIRECTORY_BYTES = 400 * limits.MAX_ENTRIES  # room for a long path in every entry


def open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    # zipfile builds an object for every entry before they can be counted.
    if _directory_bytes(file) > _MAX_DIRECTORY_BYTES:
        raise too_many_entries()
    try:
        opened = zipfile.ZipFile(file)
    except _DAMAGE as error:
        raise refusals.corrupt() from error
    if len(opened.infolist()) > limits.MAX_ENTRIES:
        raise too_many_entries()
    return opened


def read_member(opened: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise ExtractError(
            "password_protected", gettext_noop("The zip has a password. Make it again without one.")
        )
    # Only for these two does zipfile stop unpacking at the length that it is asked for.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ExtractError(
            "unsupported_format",
            gettext_noop(
                "The zip uses an unusual kind of compression. Make it again with the standard kind."
            ),
        )
    try:
        with opened.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _DAMAGE as error:
        raise refusals.corrupt() from error


def is_document(names: list[str]) -> bool:
    """Whether a zip with these members is one document of an office program."""
    marks = {"[content_types].xml", "_rels/.rels", "mimetype", "meta-inf/manifest.xml"}
    return is_iwork(names) or any(name.lower().replace("\\", "/") in marks for name in names)


def is_iwork(names: list[str]) -> bool:
    if {"Index/Document.iwa", "Index.zip", "buildVersionHistory.plist"}.intersection(names):
        return True
    # A document that macOS kept as a folder arrives as a zip of that one folder.
    tops = {name.partition("/")[0] for name in names if "/" in name} - {"__MACOSX"}
    alone = len(tops) == 1 and all("/" in name for name in names)
    return alone and tops.pop().endswith((".pages", ".key", ".numbers"))


def too_many_entries() -> ExtractError:
    what = gettext_noop("The zip holds more than %s files.")
    return limits.too_large(what % f"{limits.MAX_ENTRIES:,}")


def _directory_bytes(file: IO[bytes]) -> int:
    file.seek(max(file.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
    tail = file.read()
    end = tail.rfind(b"PK\x05\x06")
    if end < 0:
        return 0
    wide = end - 76  # where the 64-bit end record stands, if there is one
    if wide >= 0 and tail.startswith(b"PK\x06\x06", wide):
        return int.from_bytes(tail[wide + 40 : wide + 48], "little")
    return int.from_bytes(tail[end + 12 : end + 16], "little")
