"""The bitmaps in a binary Word file. See [MS-DOC] 2.9.192, and [MS-ODRAW] 2.2.23 and 2.2.32."""

import re
import struct
from collections.abc import Iterator

from plagcheck.extract.formats.crops import WHOLE, Crop
from plagcheck.extract.formats.doc_properties import settings

_LOCATION, _IS_FORM_DATA = 0x6A03, 0x0806
# The record of a JPEG or PNG: its length, one or two digests and a tag, and then the file.
_BITMAP = re.compile(
    rb"[\x1d\x1e\x2a]\xf0(.{4})((?:.{16}){1,2}?.)(?=\x89PNG|\xff\xd8\xff)", re.DOTALL
)
# An entry in the list of floating pictures, with where the picture is.
_ENTRY = re.compile(rb"\x07\xf0\x24\0\0\0.{28}(.{4})", re.DOTALL)
_OPTIONS = re.compile(rb"(..)\x0b\xf0.{4}", re.DOTALL)
_PICTURE, _CROPS = 0x4104, (0x102, 0x100, 0x103, 0x101)
_LONGEST_HEADER = 50  # bytes
_LONGEST_PREAMBLE = 2000  # bytes of size, name and shape before a picture


def inline(characters: bytes, data: bytes) -> tuple[bytes, Crop]:
    """The picture that a character with these properties stands for, in the Data stream."""
    found = settings(characters)
    if _LOCATION not in found or _IS_FORM_DATA in found:
        return b"", WHOLE
    start = int.from_bytes(found[_LOCATION], "little")
    length = int.from_bytes(data[start : start + 4], "little")
    reach = min(length, _LONGEST_PREAMBLE)
    return _bitmap(data, start, reach), _crop(next(_shapes(data[start : start + reach]), {}))


def floating(drawings: bytes, document: bytes) -> Iterator[tuple[bytes, Crop]]:
    places = [int.from_bytes(place, "little") for place in _ENTRY.findall(drawings)]
    shown = ((options.get(_PICTURE, 0), _crop(options)) for options in _shapes(drawings))
    for number, crop in dict.fromkeys(shown):
        if 0 < number <= len(places):
            yield _bitmap(document, places[number - 1], _LONGEST_HEADER), crop


def _shapes(records: bytes) -> Iterator[dict[int, int]]:
    """The options of each."""
    for found in _OPTIONS.finditer(records):
        count = min(int.from_bytes(found[1], "little") >> 4, (len(records) - found.end()) // 6)
        yield dict(struct.iter_unpack("<Hi", records[found.end() : found.end() + 6 * count]))


def _crop(options: dict[int, int]) -> Crop:
    return Crop(*(options.get(code, 0) / 2**16 for code in _CROPS))


def _bitmap(stream: bytes, start: int, reach: int) -> bytes:
    if found := _BITMAP.search(stream, start, start + reach):
        return stream[found.end() : found.start(2) + int.from_bytes(found[1], "little")]
    return b""
