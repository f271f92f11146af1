"""What PDFium knows of each character of a page, as arrays. Most later steps work on phrases."""

import ctypes
import re
from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from itertools import repeat

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from plagcheck.extract import limits
from plagcheck.extract.formats.pdf import calls

RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")

_MOST_ON_A_PAGE = 1_000_000  # characters, each of which costs memory
_HYPHEN = re.compile("[\x02\ufffe\xad]")  # how one at the end of a line is reported
_SAMPLED = 50
_STRIDE = 8  # characters: between two that have one owner, no other need be asked for
_LAST_CODE, _REPLACEMENT = 0x10FFFF, 0xFFFD
_SPACES = np.array([chr(code).isspace() for code in range(0x3002)])


@contextmanager
def characters_of(page: pdfium.PdfPage) -> Iterator["Characters"]:
    with closing(page.get_textpage()) as text_page:
        yield Characters(text_page)


class Characters:
    def __init__(self, text_page: pdfium.PdfTextPage) -> None:
        self.handle = calls.address(text_page.raw)
        count = text_page.count_chars()
        if count > _MOST_ON_A_PAGE:
            raise limits.too_complex()
        self.codes = self._codes(text_page, count)
        for hyphen in _HYPHEN.finditer(self.text()):
            if hyphen[0] != "\x02" or calls.is_hyphen(self.handle, hyphen.start()) == 1:
                self.codes[hyphen.start()] = ord("-")

    def _codes(self, text_page: pdfium.PdfTextPage, count: int) -> NDArray[np.uint32]:
        """All at once, unless PDFium leaves some out that way, which would shift the rest."""
        units = np.zeros(2 * count + 1, np.uint16)
        buffer = units.ctypes.data_as(ctypes.POINTER(ctypes.c_ushort))
        if raw.FPDFText_GetText(text_page, 0, count, buffer) == count + 1:
            codes = units[:count].astype(np.uint32)
            for at in np.flatnonzero(codes >= 0xD800).tolist():
                codes[at] = calls.character_code(self.handle, at)
        else:
            each = map(calls.character_code, repeat(self.handle), range(count))
            codes = np.fromiter(each, np.uint32, count)
        codes[codes > _LAST_CODE] = _REPLACEMENT
        return codes

    def text(self) -> str:
        return self.codes.astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")

    def is_space(self) -> NDArray[np.bool_]:
        return _SPACES.take(self.codes, mode="clip")

    @cached_property
    def has_right_to_left(self) -> bool:
        return RIGHT_TO_LEFT.search(self.text()) is not None

    @cached_property
    def owners(self) -> NDArray[np.uintp]:
        """The address of the text object that draws each. A space has 0."""
        owners = np.zeros(len(self.codes), np.uintp)
        places = np.flatnonzero(self.codes > ord(" "))
        # An object's characters stand together, unless PDFium has turned some round.
        stride = 1 if self.has_right_to_left else _STRIDE
        sampled = self._owners_at(places[::stride])
        owners[places] = sampled.repeat(stride)[: len(places)]
        is_mixed = np.append(sampled[1:] != sampled[:-1], True).repeat(stride)[: len(places)]
        is_mixed[::stride] = False
        rest = np.concatenate((places[is_mixed], np.flatnonzero(self.codes < ord(" "))))
        owners[rest] = self._owners_at(rest)
        return owners

    def _owners_at(self, places: NDArray[np.intp]) -> NDArray[np.uintp]:
        each = map(calls.character_owner, repeat(self.handle), places.tolist())
        return np.fromiter(each, np.uintp, len(places))

    def boxes(self, places: list[int]) -> NDArray[np.float64]:
        """A row of left, bottom, right and top for each."""
        rectangles = np.zeros((len(places), 4), np.float32)
        start = rectangles.ctypes.data
        rows = range(start, start + rectangles.nbytes, ctypes.sizeof(raw.FS_RECTF))
        deque(map(calls.character_box, repeat(self.handle), places, rows), maxlen=0)
        return rectangles[:, (0, 3, 2, 1)].astype(np.float64)

    def is_generated(self, at: int) -> bool:
        """Whether it is a space or a line's end that PDFium has guessed."""
        return bool(calls.is_generated(self.handle, at))

    def is_unmapped(self, at: int) -> bool:
        """Whether its font does not say which letter it is. Its number in the font stands in."""
        return bool(calls.is_unmapped(self.handle, at) == 1)

    def are_mostly_unmapped(self) -> bool:
        sample = range(0, len(self.codes), len(self.codes) // _SAMPLED + 1)
        return 2 * sum(map(self.is_unmapped, sample)) > len(sample)
