"""What a font's name and description say about its look."""

import ctypes
import re
from typing import NamedTuple

from pypdfium2 import raw

from plagcheck.extract.formats.pdf import calls

BOLD, ITALIC, RAISED = 1, 2, 4
"""The flags of a style."""

# The abbreviations are those of TeX's and URW's fonts.
_BOLD_NAME = re.compile(r"(?i:bold|black|heavy|demi)|-Medi(?!um)|^(?:CM|SF|EC)(?:SS)?(?:BX|B\d|BI)")
_ITALIC_NAME = re.compile(r"(?i:ital|obli)|It(?:MT)?$|^(?:CM|SF|EC)(?:BX)?(?:TI|SL|BI)")
_ITALIC_FLAG, _BOLD_FLAG = 1 << 6, 1 << 18
_LONGEST_NAME = 256


class Font(NamedTuple):
    address: int
    name: str
    """A Type 3 font, whose letters are little drawings, mostly has none."""
    style: int


class Fonts:
    """Of one page: an address may be used again once the page is closed."""

    def __init__(self) -> None:
        self._known: dict[int, Font] = {}

    def of(self, text_object: int) -> Font:
        address = calls.font(text_object) or 0
        if address not in self._known:
            handle = ctypes.cast(address, raw.FPDF_FONT)
            buffer = ctypes.create_string_buffer(_LONGEST_NAME)
            raw.FPDFFont_GetBaseFontName(handle, buffer, len(buffer))
            name = buffer.value.decode("latin-1").rpartition("+")[2]
            flags = max(raw.FPDFFont_GetFlags(handle), 0)
            style = BOLD * bool(flags & _BOLD_FLAG or _BOLD_NAME.search(name))
            style |= ITALIC * bool(flags & _ITALIC_FLAG or _ITALIC_NAME.search(name))
            self._known[address] = Font(address, name, style)
        return self._known[address]
