"""What a font's name and description say about its look."""

import ctypes
import re
from typing import Any, NamedTuple

from pypdfium2 import raw

BOLD, ITALIC, RAISED = 1, 2, 4
"""The flags of a style."""

# The abbreviations are those of TeX's and URW's fonts.
_BOLD_NAME = re.compile(r"(?i:bold|black|heavy|demi)|-Medi(?!um)|^(?:CM|SF|EC)(?:SS)?(?:BX|B\d|BI)")
_ITALIC_NAME = re.compile(r"(?i:ital|obli)|It(?:MT)?$|^(?:CM|SF|EC)(?:BX)?(?:TI|SL|BI)")
_ITALIC_FLAG, _BOLD_FLAG = 1 << 6, 1 << 18
_LONGEST_NAME = 256


class Font(NamedTuple):
    address: bytes
    name: str
    """A Type 3 font, whose letters are little drawings, mostly has none."""
    style: int
    is_embedded: bool


class Fonts:
    """Of one page: an address may be used again once the page is closed."""

    def __init__(self) -> None:
        self._known: dict[bytes, Font] = {}

    def of(self, item: Any) -> Font:
        handle = raw.FPDFTextObj_GetFont(item)
        address = bytes(handle)
        if address not in self._known:
            buffer = ctypes.create_string_buffer(_LONGEST_NAME)
            raw.FPDFFont_GetBaseFontName(handle, buffer, len(buffer))
            name = buffer.value.decode("latin-1").rpartition("+")[2]
            flags = max(raw.FPDFFont_GetFlags(handle), 0)
            style = BOLD * bool(flags & _BOLD_FLAG or _BOLD_NAME.search(name))
            style |= ITALIC * bool(flags & _ITALIC_FLAG or _ITALIC_NAME.search(name))
            is_embedded = raw.FPDFFont_GetIsEmbedded(handle) == 1
            self._known[address] = Font(address, name, style, is_embedded)
        return self._known[address]
