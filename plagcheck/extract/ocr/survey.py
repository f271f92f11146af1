"""A quick look at a picture: whether it has lines of print, how they lie, and how it is lit.

This takes a small part of tesseract's time, and works where that is not installed.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from plagcheck.extract.ocr.decoding import LONGEST_SIDE

_AREA = 1_200_000  # pixels: enough to part the letters of small print on a whole page
_PAPER_STEP = 8  # pixels: the paper's shade is taken this far apart, so wider marks are no ink
_INK = 0.22  # share of the paper's brightness that ink takes away
_UNEVEN = 0.2  # share by which the paper's brightness may vary before tesseract loses lines
_STEEPEST, _LEVEL = 20, 1.0  # degrees: the slant that is looked for, and that tesseract copes with
_SAMPLED = 10_000  # points of ink by which the slant is judged
_FEWEST_STROKES = 30  # across a line of print, which is some five words
_LINE_SHAPE = 12  # times as wide as its small letters are high
_WIDEST_SPACE = 3  # heights of a small letter: labels along an axis stand further apart
# Fewer lines than this are a chart's title or axis, unless they hold that share of all strokes.
_PARAGRAPH, _LONE_SHARE = 3, 0.4
_LETTER_HEIGHT = 18  # pixels to which smaller print is enlarged
_SMALL_LETTER_HEIGHT = 12

Mask = NDArray[np.bool_]


class Survey:
    def __init__(self, picture: Image.Image) -> None:
        self._picture = picture
        self._scale = min(1, math.sqrt(_AREA / (picture.width * picture.height)))
        size = [math.ceil(side * self._scale) for side in picture.size]
        small = picture.resize((size[0], size[1]), Image.Resampling.BILINEAR)
        self._is_negative = _is_light_on_dark(small)
        small = self._positive(small)
        self._paper = _paper(small)
        self._ink = _ink(small, self._paper)

    @property
    def has_print(self) -> bool:
        return bool(self._lie[2])

    @property
    def turns(self) -> tuple[int, ...]:
        """Degrees by which the picture may have to be turned, the likeliest first."""
        if not self.has_print:
            return 0, 90, 270, 180
        return (90, 270, 0) if self._lie[0] else (0, 180)

    def cleaned(self) -> Image.Image:
        """Evenly lit, level and large enough. A good scan stays as it is."""
        _, slant, heights = self._lie
        picture = self._picture
        if not heights:
            return picture
        dark, light = np.percentile(np.asarray(self._paper), (2, 98))
        is_slanted = abs(slant) > _LEVEL
        if self._is_negative or is_slanted or dark < light * (1 - _UNEVEN):
            picture = _evenly_lit(self._positive(picture), self._paper)
        height = float(np.median(heights)) / self._scale
        if height < _SMALL_LETTER_HEIGHT:
            zoom = min(_LETTER_HEIGHT / height, LONGEST_SIDE / max(picture.size))
            size = round(picture.width * zoom), round(picture.height * zoom)
            picture = picture.resize(size, Image.Resampling.LANCZOS)
        if is_slanted:
            picture = picture.rotate(slant, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        return picture

    @cached_property
    def _lie(self) -> tuple[bool, float, list[int]]:
        """Whether the lines run down, their slant in degrees, and the height of each."""
        found = []
        for is_sideways, ink in ((False, self._ink), (True, np.rot90(self._ink).copy())):
            slant = _slant(ink)
            level = np.asarray(Image.fromarray(ink).rotate(slant, expand=True)) if slant else ink
            # In halves too, for columns whose lines do not align and for a page that curls.
            parts = (level, *np.array_split(level, 2, axis=1))
            found.append((is_sideways, slant, max(map(_line_heights, parts), key=len)))
        return max(found, key=lambda lie: len(lie[2]))

    def _positive(self, picture: Image.Image) -> Image.Image:
        return picture.point(lambda value: 255 - value) if self._is_negative else picture


def _is_light_on_dark(picture: Image.Image) -> bool:
    """Ink is rarer than paper, so it lies further from the shade around it."""
    half = math.ceil(picture.width / 2), math.ceil(picture.height / 2)
    picture = picture.resize(half, Image.Resampling.NEAREST)
    around = picture.filter(ImageFilter.BoxBlur(_PAPER_STEP // 2))
    detail = np.asarray(picture, np.float32) - np.asarray(around)
    return bool((detail * detail * detail).sum() > 0)


def _paper(picture: Image.Image) -> Image.Image:
    """The picture in small, with its ink closed over."""
    pixels = np.asarray(picture)
    for axis in (0, 1):
        pixels = np.maximum.reduceat(pixels, range(0, pixels.shape[axis], _PAPER_STEP), axis)
    return Image.fromarray(pixels).filter(ImageFilter.MaxFilter()).filter(ImageFilter.MinFilter())


def _floor(paper: Image.Image) -> float:
    """The least brightness that paper counts as having, so that a dark desk's grain is no ink."""
    return max(float(np.asarray(paper).max()) / 3, 1)


def _ink(picture: Image.Image, paper: Image.Image) -> Mask:
    floor = _floor(paper)
    lightest = paper.point(lambda shade: max(shade - _INK * max(shade, floor), 0))
    return np.asarray(picture) < np.asarray(
        lightest.resize(picture.size, Image.Resampling.BILINEAR)
    )


def _evenly_lit(picture: Image.Image, paper: Image.Image) -> Image.Image:
    shade = np.asarray(paper.resize(picture.size, Image.Resampling.BILINEAR), np.float32)
    darkness = (shade - np.asarray(picture)) / np.maximum(shade, _floor(paper))
    return Image.fromarray((255 * (1 - darkness.clip(0, 1))).astype(np.uint8))


def _slant(ink: Mask) -> float:
    """The angle along which the upright strokes fall into the sharpest rows."""
    strokes = np.flatnonzero(ink[:, 1:] > ink[:, :-1])
    if len(strokes) < _FEWEST_STROKES:
        return 0
    rows, columns = np.divmod(strokes[:: len(strokes) // _SAMPLED + 1], ink.shape[1] - 1)

    def sharpness(degrees: float) -> float:
        depths = rows - columns * math.tan(math.radians(degrees))
        return float(np.square(np.bincount((depths - depths.min()).astype(np.intp))).sum())

    rough = max(sorted(range(-_STEEPEST, _STEEPEST + 1), key=abs), key=sharpness)
    return max((rough + tenth / 10 for tenth in sorted(range(-6, 7), key=abs)), key=sharpness)


def _line_heights(ink: Mask) -> list[int]:
    """A line of print is a long, low band of many strokes, with few above and below it."""
    starts = ink[:, 1:] & ~ink[:, :-1]
    strokes = np.pad(starts.sum(axis=1, dtype=np.int32), 1)
    busy = strokes > max(_FEWEST_STROKES / 2, strokes.max() / 3)
    heights, in_lines = [], 0
    for top, bottom in np.flatnonzero(np.diff(busy)).reshape(-1, 2).tolist():
        height, band = bottom - top, strokes[top + 1 : bottom + 1]
        above, below = strokes[max(top - height, 0) : top + 1], strokes[bottom + 1 :][:height]
        if height < 3 or 3 * max(above.min(), below.min()) > band.max():
            continue
        places = np.flatnonzero(starts[top + int(band.argmax())])
        phrases = np.split(places, np.flatnonzero(np.diff(places) > _WIDEST_SPACE * height) + 1)
        longest = max(phrases, key=len)
        if len(longest) >= _FEWEST_STROKES and np.ptp(longest) > _LINE_SHAPE * height:
            heights.append(height)
            in_lines += band.sum()
    return heights if len(heights) >= _PARAGRAPH or in_lines > _LONE_SHARE * strokes.sum() else []
