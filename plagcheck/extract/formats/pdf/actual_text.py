"""Marked content can state the text that its shapes stand for, which PDFium then gives instead.

That is how a ligature, or a cluster of shapes in Hindi, Thai or Arabic, gets its letters. It is
also a way to show one text and hand in another, so it holds only where the shapes' own letters
do not contradict it.
"""

import codecs
import ctypes
import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from pypdfium2 import raw

from plagcheck.extract.formats.pdf import calls
from plagcheck.extract.formats.pdf.characters import Characters, characters_of
from plagcheck.extract.formats.pdf.objects import Box, Item, Objects, bounds, enclosing, marks

_KEY = b"ActualText"
_ASCENT, _DESCENT, _BEARING = 0.9, 0.25, 0.04  # font sizes
_LONGEST_CLUSTER = 32  # bytes: a longer text stands for words or lines, which PDFium handles well
_MOST_FOR_A_SHAPE = 8  # characters that a shape without a letter of its own may stand for
# Scripts whose shapes are not one to a letter, and codes that name no letter.
_UNTELLING = re.compile("[\x00-\x1f\x80-\x9f\u0590-\u17ff\ud800-\uf8ff\ufb1d-\U0010ffff]")
_COMPLEX = re.compile("[\u0590-\u17ff]")
_IGNORED = re.compile("[\\s\\-\xad\u0300-\u036f\u200b-\u2011\u2060\ufe0f\ufeff]")
_MIRRORED = str.maketrans(")]}>»", "([{<«")
# Less than this is an honest stand-in for a symbol, a formula or an abbreviation.
_PROSE = re.compile(r"(?:(?<!\S)[^\W\d_]{2,}[,.]? ){5}")


@dataclass(slots=True)
class Cluster:
    """PDFium places its text on the first shape only, and may repeat it or turn it round."""

    text: str
    left: float
    right: float
    is_written: bool = False

    def box(self, origin: tuple[float, float], size: float) -> Box:
        """With the room around the ink, as a single glyph's box has it."""
        x, y = origin
        right = self.right + _BEARING * size
        return min(self.left, x), y - _DESCENT * size, right, y + _ASCENT * size


@dataclass(slots=True)
class _Statement:
    mark: int
    data: bytes
    items: list[Item]

    @property
    def text(self) -> str:
        if self.data.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
            return self.data.decode("utf-16", "replace")
        if self.data.startswith(codecs.BOM_UTF8):
            return self.data.decode("utf-8-sig", "replace")
        return self.data.decode("latin-1")


def settle(objects: Objects) -> tuple[dict[int, Cluster], list[str]]:
    """Takes the false statements off the page.

    Returns the cluster of each text object that is in one, and the prose that was not drawn.
    """
    statements = _statements(objects.text)
    if not statements:
        return {}, []
    for statement in statements:
        raw.FPDFPageObjMark_RemoveParam(*_handles(statement), _KEY)
    with characters_of(objects.page) as characters:
        drawn = _drawn(characters, [item for each in statements for item in each.items])
    clusters: dict[int, Cluster] = {}
    undrawn: list[str] = []
    for statement in statements:
        text, data = statement.text, statement.data
        if not _agrees(text, "".join(drawn[item.address] for item in statement.items)):
            undrawn += [text] if _PROSE.search(f"{text} ") else []
            continue
        value = (ctypes.c_ubyte * len(data)).from_buffer_copy(data)
        document = objects.page.pdf
        raw.FPDFPageObjMark_SetBlobParam(document, *_handles(statement), _KEY, value, len(data))
        is_short = len(data) <= _LONGEST_CLUSTER and text.split() == [text]
        if is_short and data.startswith(codecs.BOM_UTF16_BE):
            left, _, right, _ = enclosing(map(bounds, statement.items))
            cluster = Cluster(text, left, right)
            clusters |= {item.address: cluster for item in statement.items}
    return clusters, undrawn


def _statements(items: list[Item]) -> list[_Statement]:
    by_mark: dict[int, list[Item]] = defaultdict(list)
    for item in items:
        for mark in marks(item):
            by_mark[mark].append(item)
    found, length = [], ctypes.c_ulong()
    for mark, marked in by_mark.items():
        if calls.mark_value(mark, _KEY, None, 0, ctypes.addressof(length)) and length.value:
            buffer = ctypes.create_string_buffer(length.value)
            calls.mark_value(mark, _KEY, buffer, len(buffer), ctypes.addressof(length))
            found.append(_Statement(mark, buffer.raw, marked))
    return found


def _handles(statement: _Statement) -> tuple[object, object]:
    return statement.items[0].handle, ctypes.cast(statement.mark, raw.FPDF_PAGEOBJECTMARK)


def _drawn(characters: Characters, items: list[Item]) -> dict[int, str]:
    drawn: dict[int, str] = defaultdict(str)
    text, owners = characters.text(), characters.owners
    for at in np.flatnonzero(np.isin(owners, np.array([i.address for i in items], np.uintp))):
        drawn[int(owners[at])] += "\ufffd" if characters.is_unmapped(int(at)) else text[at]
    return drawn


def _agrees(stated: str, drawn: str) -> bool:
    stated = _folded(stated)
    if _COMPLEX.search(stated) and len(drawn) <= _MOST_FOR_A_SHAPE:
        return True  # old fonts for these scripts put their shapes in the places of a to z
    letters, shapes = _UNTELLING.subn("", drawn)
    letters = _folded(letters)
    if not shapes and letters:
        return letters in (stated, stated[::-1])
    # PDFium gives nothing at all for some shapes without a letter.
    room = len(letters) + _MOST_FOR_A_SHAPE * max(shapes, 1)
    return len(stated) <= room and not Counter(letters) - Counter(stated)


def _folded(text: str) -> str:
    """One shape often serves for both cases, for both of two brackets, or under any accent."""
    return _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold()).translate(_MIRRORED)
