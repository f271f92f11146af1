"""Joins characters that plainly follow one another, so that later steps have few pieces to handle.

Whatever needs a closer look, such as a wide gap, an accent or a complex script, stays apart.
"""

import numpy as np
from numpy.typing import NDArray

from plagcheck.extract.formats.pdf.characters import Characters
from plagcheck.extract.formats.pdf.runs import Run

# In font sizes. They are within what `lines.py` takes for one line with no gap in it.
_WIDEST_GAP, _DEEPEST_OVERLAP, _LARGEST_SHIFT = 0.6, 0.4, 0.7

_JOINING = np.zeros(0x10001, np.bool_)
for _first, _last in ((0x21, 0x7E), (0xA1, 0x2AF), (0x370, 0x58F), (0x1E00, 0x2027)):
    _JOINING[_first : _last + 1] = True
for _first, _last in ((0x3001, 0xD7A3), (0xFB00, 0xFB06), (0xFF01, 0xFF5E)):
    _JOINING[_first : _last + 1] = True
_JOINING[[*map(ord, "`´¯¨¸")]] = False


def starts(
    characters: Characters, places: NDArray[np.intp], boxes: NDArray[np.float64], runs: list[Run]
) -> NDArray[np.intp]:
    """Which of the characters at these places, that is all but the spaces, begin a phrase."""
    if characters.has_right_to_left:
        return np.arange(len(places))  # such a page is put in order shape by shape
    codes, lengths = characters.codes, [run.length for run in runs]
    sizes = np.repeat([0 if run.turn else run.size for run in runs], lengths)[1:]
    left, bottom, right, top = boxes.T
    gaps, steps = left[1:] - right[:-1], np.diff(places)
    ordinary = _JOINING.take(codes[places], mode="clip")
    ordinary[1:] &= ordinary[:-1].copy()  # an accent needs its letter alone
    joins = (
        ordinary[1:]
        & ordinary[:-1]
        & ((steps == 1) | ((steps == 2) & (codes[places[1:] - 1] == ord(" "))))
        & (gaps < _WIDEST_GAP * sizes)
        & (gaps > -_DEEPEST_OVERLAP * sizes)
        & (np.abs(np.diff(top + bottom)) / 2 < _LARGEST_SHIFT * sizes)
    )
    joins[np.cumsum(lengths)[:-1] - 1] = False
    return np.flatnonzero(np.concatenate(([True], ~joins)))


def boxes_of(boxes: NDArray[np.float64], starts: NDArray[np.intp]) -> NDArray[np.float64]:
    """Each phrase's whole width, and the bottom and top of its median character."""
    left, bottom, right, top = boxes.T
    lengths = np.diff(starts, append=len(boxes))
    phrase, middles = np.repeat(np.arange(len(starts)), lengths), starts + lengths // 2
    bottoms, tops = (side[np.lexsort((side, phrase))[middles]] for side in (bottom, top))
    lefts, rights = np.minimum.reduceat(left, starts), np.maximum.reduceat(right, starts)
    return np.column_stack((lefts, bottoms, rights, tops))
