"""The characters of a page with their places, split into those that show and those that do not."""

import math
import re
from collections import defaultdict
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from plagcheck.extract import limits
from plagcheck.extract.formats.pdf.backdrop import Backdrop, Box, paint
from plagcheck.extract.formats.pdf.clusters import Cluster, clusters
from plagcheck.extract.formats.pdf.fonts import BOLD, ITALIC, Font, Fonts
from plagcheck.extract.visibility import LEAST_OPACITY, SMALLEST_POINTS, Colour

WORD_GAP = 0.15  # font sizes: between the widest kerning and the narrowest space

_FILLED, _STROKED = (0, 2, 4, 6), (1, 2, 5, 6)  # text render modes
_HYPHENS = (2, 0xFFFE, 0xAD)  # how one at the end of a line is reported
_UNREADABLE = re.compile("[\x00-\x1f\x80-\x9f\ue000-\uf8ff\ufffd]")
_MOST_UNREADABLE = 0.3  # share of a page's characters past which its fonts are of no use
_FEWEST_JUDGED = 20  # characters: fewer may all be bullets
_COMPLEX_SCRIPTS = range(0x590, 0x1800)
_SLANT = 0.1  # of a letter's height
_SAMPLED = 50
_LEAST_WIDTH = 0.02  # points
_MOST_ON_A_PAGE = 1_000_000  # characters, each of which costs memory


class Glyph(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float
    size: float
    turn: int
    """Quarter turns against the clock."""
    spaced: bool | None
    """Whether a space comes before it. None if only its position can tell."""
    style: int = 0


class PageText(NamedTuple):
    shown: list[Glyph]
    hidden: list[str]
    garbled: bool
    """The fonts do not say which letters their shapes are."""


@dataclass
class _Run:
    """Characters that one operator draws, and so in one way."""

    glyphs: list[Glyph]
    font: Font
    style: int
    size: float
    turn: int
    origin: tuple[float, float]
    inks: list[Colour | None]
    hidden: bool = False

    @cached_property
    def box(self) -> Box:
        _, lefts, bottoms, rights, tops, *_ = zip(*self.glyphs, strict=True)
        return min(lefts), min(bottoms), max(rights), max(tops)


def read(page: pdfium.PdfPage, backdrop: Backdrop) -> PageText:
    for item in backdrop.text:
        _give_width(item)
    with closing(page.get_textpage()) as text:
        count = text.count_chars()
        if count > _MOST_ON_A_PAGE:
            raise limits.too_complex()
        runs = _runs(text.raw, count, clusters(backdrop.text))
        sample = range(0, count, count // _SAMPLED + 1)
        unmapped = sum(raw.FPDFText_HasUnicodeMapError(text, at) == 1 for at in sample)
    _mark_hidden(runs, page.get_bbox(), backdrop)

    shown: list[Glyph] = []
    hidden = []
    for is_hidden, group in groupby(runs, lambda run: run.hidden):
        found = [glyph for run in group for glyph in run.glyphs]
        if is_hidden:
            hidden.append("".join(" " * (g.spaced is not False) + g.text for g in found))
        else:
            shown += [found[0]._replace(spaced=None), *found[1:]]
    return PageText(shown, hidden, _is_garbled(shown, unmapped > len(sample) / 2))


def _give_width(item: pdfium.PdfObject) -> None:
    """PDFium skips text without width, as text is whose font is neither embedded nor installed.

    Measuring it once with an outline gives it one.
    """
    left, _, right, _ = item.get_bounds()
    if right - left < _LEAST_WIDTH:
        mode = raw.FPDFTextObj_GetTextRenderMode(item)
        raw.FPDFTextObj_SetTextRenderMode(item, raw.FPDF_TEXTRENDERMODE_STROKE)
        raw.FPDFPageObj_SetStrokeWidth(item, 1)
        raw.FPDFPageObj_Transform(item, 1, 0, 0, 1, 0, 0)
        raw.FPDFTextObj_SetTextRenderMode(item, mode)


def _runs(text: Any, count: int, by_item: dict[bytes, Cluster]) -> list[_Run]:
    runs: list[_Run] = []
    box, owner = raw.FS_RECTF(), None
    spaced: bool | None = None
    cluster, is_simple = None, True
    fonts = Fonts()
    for at in range(count):
        code = raw.FPDFText_GetUnicode(text, at)
        if code in _HYPHENS and (code != 2 or raw.FPDFText_IsHyphen(text, at) == 1):
            character = "-"
        else:
            character = chr(code) if code <= 0x10FFFF else "\ufffd"
        if character.isspace():
            guessed = raw.FPDFText_IsGenerated(text, at)
            # PDFium's guesses go wrong around clusters and marks, and at the ends of lines.
            is_plain = character == " " and is_simple
            spaced = True if is_plain or not guessed else spaced or None
            continue
        item = raw.FPDFText_GetTextObject(text, at)
        if bytes(item) != owner:
            owner = bytes(item)
            runs.append(run := _start_run(text, at, item, fonts.of(item)))
            cluster = None if run.turn else by_item.get(owner)
        if cluster is None:
            raw.FPDFText_GetLooseCharBox(text, at, box)
            place = box.left, box.bottom, box.right, box.top
        elif cluster.is_written:
            continue
        else:
            character, place = cluster.text, cluster.box(run.origin, run.size)
            cluster.is_written = True
        run.glyphs.append(Glyph(character, *place, run.size, run.turn, spaced, run.style))
        is_simple = cluster is None and code not in _COMPLEX_SCRIPTS
        spaced = False
    return [run for run in runs if run.glyphs]


def _start_run(text: Any, at: int, item: Any, font: Font) -> _Run:
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, at, matrix)
    # The font's size says nothing until it is scaled; a slant does not make letters taller.
    stated = raw.FPDFText_GetFontSize(text, at)
    height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    turn = round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) + (2 if stated < 0 else 0)
    mode = max(raw.FPDFTextObj_GetTextRenderMode(item), 0)
    paints = [
        paint(getter, item)
        for getter, modes in (
            (raw.FPDFPageObj_GetFillColor, _FILLED),
            (raw.FPDFPageObj_GetStrokeColor, _STROKED),
        )
        if mode in modes
    ]
    # A font that has no bold or italic is given an outline or a slant instead.
    is_slanted = abs(matrix.a * matrix.c + matrix.b * matrix.d) > _SLANT * height**2
    style = font.style | BOLD * (len(paints) > 1) | ITALIC * is_slanted
    inks = [colour for colour, opacity in paints if opacity >= LEAST_OPACITY]
    return _Run([], font, style, abs(stated) * height, turn % 4, (matrix.e, matrix.f), inks)


def _mark_hidden(runs: list[_Run], page: Box, backdrop: Backdrop) -> None:
    _measure_small_fonts(runs)
    unseen = [run for run in runs if _leaves_no_mark(run, backdrop)]
    # A scan's text layer is unseen too, but it stands for the words in the picture behind it.
    is_scan = 2 * sum(len(run.glyphs) for run in unseen) > sum(len(run.glyphs) for run in runs)
    for run in runs:
        left, bottom, right, top = run.box
        outside = right < page[0] or top < page[1] or left > page[2] or bottom > page[3]
        run.hidden = outside or run.size < SMALLEST_POINTS
    for run in unseen:
        on_picture = backdrop.has_picture_at(run.box)
        if is_scan:
            run.hidden = not ((on_picture and not run.inks) or backdrop.has_marks_at(run.box))
        else:
            run.hidden |= not (on_picture and not run.inks and backdrop.has_marks_at(run.box))


def _measure_small_fonts(runs: list[_Run]) -> None:
    """A Type 3 font has a scale of its own, so only its drawn height says how big it is."""
    small = defaultdict(list)
    for run in runs:
        if run.size < SMALLEST_POINTS:
            small[run.font, round(run.size, 3)].append(run)
    for (_, size), group in small.items():
        height = max(
            glyph.right - glyph.left if glyph.turn % 2 else glyph.top - glyph.bottom
            for run in group
            for glyph in run.glyphs
        )
        if height > max(3 * size, SMALLEST_POINTS):
            for run in group:
                run.size = height
                run.glyphs = [glyph._replace(size=height) for glyph in run.glyphs]


def _leaves_no_mark(run: _Run, backdrop: Backdrop) -> bool:
    return all(
        ink is not None and backdrop.might_swallow(ink) and backdrop.swallows(ink, run.box)
        for ink in run.inks
    )


def _is_garbled(glyphs: list[Glyph], mostly_unmapped: bool) -> bool:
    text = "".join(glyph.text for glyph in glyphs)
    if len(text) < _FEWEST_JUDGED:
        return False
    # Without a map, a glyph's number stands in for it. In old fonts that is ASCII, and right.
    if mostly_unmapped and 2 * len(re.findall("[a-z]", text)) < len(text):
        return True
    return len(_UNREADABLE.findall(text)) > _MOST_UNREADABLE * len(text)
