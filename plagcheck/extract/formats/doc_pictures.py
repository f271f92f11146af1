"""The bitmaps in a binary Word file. See [MS-DOC] 2.9.192, and [MS-ODRAW] 2.2.23 and 2.2.32."""

import re
from collections.abc import Iterator

from plagcheck.extract.formats.doc_properties import settings

_LOCATION, _IS_FORM_DATA = 0x6A03, 0x0806
# The record of a JPEG or PNG: its length, one or two digests and a tag, and then the file.
_BITMAP = re.compile(
    rb"[\x1d\x1e\x2a]\xf0(.{4})((?:.{16}){1,2}?.)(?=\x89PNG|\xff\xd8\xff)", re.DOTALL
)
# An entry in the list of floating pictures, with where the picture is.
_ENTRY = re.compile(rb"\x07\xf0\x24\0\0\0.{24}(?!\0{4}).{4}(.{4})", re.DOTALL)
_LONGEST_PREAMBLE = 2000  # bytes of size, name and shape before a picture


def inline(characters: bytes, data: bytes) -> bytes:
    """The picture that a character with these properties stands for, in the Data stream."""
    found = settings(characters)
    if _LOCATION not in found or _IS_FORM_DATA in found:
        return b""
    start = int.from_bytes(found[_LOCATION], "little")
    length = int.from_bytes(data[start : start + 4], "little")
    return _bitmap(data, start, min(length, _LONGEST_PREAMBLE))


def floating(drawings: bytes, document: bytes) -> Iterator[bytes]:
    for entry in _ENTRY.finditer(drawings):
        yield _bitmap(document, int.from_bytes(entry[1], "little"), 50)


def _bitmap(stream: bytes, start: int, reach: int) -> bytes:
    if found := _BITMAP.search(stream, start, start + reach):
        return stream[found.end() : found.start(2) + int.from_bytes(found[1], "little")]
    return b""
