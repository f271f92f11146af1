"""How each stretch of a page's text is set, and from that whether it shows."""

import ctypes
import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from plagcheck.extract.formats.pdf import calls
from plagcheck.extract.formats.pdf.backdrop import Backdrop
from plagcheck.extract.formats.pdf.characters import Characters
from plagcheck.extract.formats.pdf.fonts import BOLD, ITALIC, Font, Fonts
from plagcheck.extract.formats.pdf.objects import Box, paint
from plagcheck.extract.visibility import LEAST_OPACITY, SMALLEST_POINTS, Colour

_FILL, _STROKE = (calls.fill_colour,), (calls.stroke_colour,)
_PAINTS = (_FILL, _STROKE, _FILL + _STROKE, ()) * 2  # by text render mode
_SLANT = 0.1  # of a letter's height
_OWN_SCALE = 3  # times its stated size: letters drawn taller show that a font scales itself
_MATRIX = calls.Results(ctypes.c_float, 6)


@dataclass(slots=True)
class Run:
    """Characters that one operator draws, and so in one way."""

    owner: int
    length: int
    box: Box
    font: Font
    style: int
    size: float
    turn: int
    origin: tuple[float, float]
    inks: list[Colour | None]
    hidden: bool = False


def runs_of(
    characters: Characters, places: NDArray[np.intp], boxes: NDArray[np.float64], fonts: Fonts
) -> list[Run]:
    """Of the characters at these places, which have these boxes."""
    owners = characters.owners[places]
    starts = np.flatnonzero(np.concatenate(([True], owners[1:] != owners[:-1])))
    corners = np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)
    lengths = (end - start for start, end in pairwise([*starts.tolist(), len(places)]))
    columns = places[starts].tolist(), owners[starts].tolist(), lengths, np.hstack(corners).tolist()
    runs = [
        _run(characters, at, owner, length, tuple(box), fonts.of(owner))
        for at, owner, length, box in zip(*columns, strict=True)
    ]
    _measure_small_fonts(runs, np.maximum.reduceat(boxes[:, 2:] - boxes[:, :2], starts).tolist())
    return runs


def _run(characters: Characters, at: int, owner: int, length: int, box: Box, font: Font) -> Run:
    calls.character_matrix(characters.handle, at, _MATRIX.places[0])
    a, b, c, d, x, y = _MATRIX.values[:]
    # The font's size says nothing until it is scaled; a slant does not make letters taller.
    stated = calls.character_size(characters.handle, at)
    height = abs(a * d - b * c) / (math.hypot(a, b) or 1)
    turn = round(math.atan2(b, a) / (math.pi / 2)) + (2 if stated < 0 else 0)
    paints = [paint(getter, owner) for getter in _PAINTS[max(calls.render_mode(owner), 0)]]
    # A font that has no bold or italic is given an outline or a slant instead.
    is_slanted = abs(a * c + b * d) > _SLANT * height**2
    style = font.style | BOLD * (len(paints) > 1) | ITALIC * is_slanted
    inks = [colour for colour, opacity in paints if opacity >= LEAST_OPACITY]
    return Run(owner, length, box, font, style, abs(stated) * height, turn % 4, (x, y), inks)


def _measure_small_fonts(runs: list[Run], extents: list[list[float]]) -> None:
    """A Type 3 font has a scale of its own, so only its drawn height says how big it is.

    `extents` has the width of each run's widest character, and the height of its tallest.
    """
    small = defaultdict(list)
    for run, (width, height) in zip(runs, extents, strict=True):
        if run.size < SMALLEST_POINTS:
            small[run.font, round(run.size, 3)].append((width if run.turn % 2 else height, run))
    for (_, size), group in small.items():
        height = max(height for height, _ in group)
        if height > max(_OWN_SCALE * size, SMALLEST_POINTS):
            for _, run in group:
                run.size = height


def mark_hidden(runs: list[Run], page: Box, backdrop: Backdrop) -> None:
    unseen = [run for run in runs if _leaves_no_mark(run, backdrop)]
    # A scan's text layer is unseen too, but it stands for the words in the picture behind it.
    is_scan = 2 * sum(run.length for run in unseen) > sum(run.length for run in runs)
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


def _leaves_no_mark(run: Run, backdrop: Backdrop) -> bool:
    for ink in run.inks:
        if ink is None or not (backdrop.might_swallow(ink) and backdrop.swallows(ink, run.box)):
            return False
    return True
