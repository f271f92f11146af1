"""The text of a page with its places, split into what shows and what does not."""

import re
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import raw

from plagcheck.extract.formats.pdf import actual_text, layers, phrases, tex_fonts
from plagcheck.extract.formats.pdf.actual_text import Cluster
from plagcheck.extract.formats.pdf.backdrop import Backdrop
from plagcheck.extract.formats.pdf.characters import Characters, characters_of
from plagcheck.extract.formats.pdf.fonts import Fonts
from plagcheck.extract.formats.pdf.objects import Item, Objects, bounds
from plagcheck.extract.formats.pdf.runs import Run, mark_hidden, runs_of

WORD_GAP = 0.15  # font sizes: between the widest kerning and the narrowest space

_UNREADABLE = re.compile("[\x00-\x1f\x80-\x9f\ue000-\uf8ff\ufffd]")
_NOT_SMALL = re.compile("[^a-z]+")
_NUMERIC = re.compile(r"[-+=|.,:()\d]+")  # most of a table, a formula or a list of contents
_MOST_UNREADABLE = 0.3  # share of a page's characters past which its fonts are of no use
_FEWEST_JUDGED = 20  # characters: fewer may all be bullets
_LEAST_WIDTH = 0.02  # points


class Glyph(NamedTuple):
    """One shape, or a phrase of ordinary ones."""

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


def read(objects: Objects, backdrop: Backdrop) -> PageText:
    undrawn = layers.switched_off(objects, _give_widths(objects.text))
    clusters, hidden = actual_text.settle(objects)
    with characters_of(objects.page) as characters:
        fonts = Fonts()
        tex_fonts.decode(characters, fonts)
        places = np.flatnonzero(~characters.is_space())
        if not places.size:
            return PageText([], hidden, garbled=False)
        boxes = characters.boxes(places.tolist())
        runs = runs_of(characters, places, boxes, fonts)
        for run in runs:
            if run.owner in undrawn:
                run.inks = []
        mark_hidden(runs, objects.page.get_bbox(), backdrop)

        shown: list[Glyph] = []
        found = _glyphs(characters, places, boxes, runs, clusters)
        for is_hidden, group in groupby(found, itemgetter(0)):
            same = [glyph for _, glyph in group]
            if is_hidden:
                hidden.append("".join(" " * (g.spaced is not False) + g.text for g in same))
            else:
                shown += [same[0]._replace(spaced=None), *same[1:]]
        return PageText(shown, hidden, _is_garbled(shown, characters))


def _give_widths(items: list[Item]) -> list[Item]:
    """PDFium skips text without width, as text is whose font is neither embedded nor installed.

    Measuring it once with an outline gives it one. Returns the items that have shapes to draw.
    """
    with_shapes = []
    for item in items:
        left, _, right, _ = bounds(Item(item.address, ()) if item.forms else item)
        if right - left >= _LEAST_WIDTH:
            with_shapes.append(item)
            continue
        handle = item.handle
        mode = raw.FPDFTextObj_GetTextRenderMode(handle)
        raw.FPDFTextObj_SetTextRenderMode(handle, raw.FPDF_TEXTRENDERMODE_STROKE)
        raw.FPDFPageObj_SetStrokeWidth(handle, 1)
        raw.FPDFPageObj_Transform(handle, 1, 0, 0, 1, 0, 0)
        raw.FPDFTextObj_SetTextRenderMode(handle, mode)
    return with_shapes


def _glyphs(
    characters: Characters,
    places: NDArray[np.intp],
    boxes: NDArray[np.float64],
    runs: list[Run],
    clusters: dict[int, Cluster],
) -> Iterator[tuple[bool, Glyph]]:
    """Each with whether it is hidden."""
    starts = phrases.starts(characters, places, boxes, runs)
    ends = places[np.append(starts[1:], len(places)) - 1] + 1
    in_run = np.cumsum([run.length for run in runs]).searchsorted(starts, "right")
    columns = places[starts], ends, in_run, phrases.boxes_of(boxes, starts)
    text, done, is_simple = characters.text(), 0, True
    spaced: bool | None = None
    for start, end, number, box in zip(*(column.tolist() for column in columns), strict=True):
        if start > done and not spaced:
            # PDFium's guesses go wrong around clusters and marks, and at the ends of lines.
            is_plain = is_simple and " " in text[done:start]
            spaced = is_plain or not all(map(characters.is_generated, range(done, start))) or None
        run, piece, done = runs[number], text[start:end], end
        is_complex = "\u0590" <= piece[-1] < "\u1800"
        if cluster := None if run.turn else clusters.get(run.owner):
            if cluster.is_written:
                continue
            piece, box, cluster.is_written = cluster.text, cluster.box(run.origin, run.size), True
        left, bottom, right, top = box
        glyph = Glyph(piece, left, bottom, right, top, run.size, run.turn, spaced, run.style)
        yield run.hidden, glyph
        is_simple, spaced = not (cluster or is_complex), False


def _is_garbled(glyphs: list[Glyph], characters: Characters) -> bool:
    text = "".join(glyph.text for glyph in glyphs).replace(" ", "")
    if len(text) < _FEWEST_JUDGED:
        return False
    # Without a map, a glyph's number stands in for it. In old fonts that is ASCII, and right.
    if (
        2 * len(_NOT_SMALL.sub("", text)) < len(_NUMERIC.sub("", text))
        and characters.are_mostly_unmapped()
    ):
        return True
    return len(_UNREADABLE.findall(text)) > _MOST_UNREADABLE * len(text)
