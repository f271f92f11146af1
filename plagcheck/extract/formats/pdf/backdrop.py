"""Everything on a page but its text. Drawing it is slow, so that is done only when asked."""

from functools import cached_property

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from plagcheck.extract.formats.pdf import calls
from plagcheck.extract.formats.pdf.objects import (
    Box,
    Objects,
    area,
    bounds,
    holds_centre,
    is_filled,
    paint,
    rough_scale,
    switched,
)
from plagcheck.extract.visibility import LEAST_CONTRAST, WHITE, Colour, alike

_THINNEST_GROUND = 4  # points: anything thinner is a rule, which no text lies on
_SAME_SHARE = 0.8  # of the pixels behind text, to allow for rules and the edges of boxes


class Backdrop:
    def __init__(self, objects: Objects) -> None:
        self._page, self._text = objects.page, objects.text
        self.pictures = list(map(bounds, objects.pictures))
        self._is_bare = not (objects.pictures or objects.shapes)
        self._fills = {WHITE}
        self._alike: dict[Colour, bool] = {}
        for shape in filter(is_filled, objects.shapes):
            fill, _ = paint(calls.fill_colour, shape.address)
            if fill and fill not in self._fills:
                left, bottom, right, top = bounds(shape)
                if min(right - left, top - bottom) > _THINNEST_GROUND:
                    self._fills.add(fill)

    def picture_cover(self) -> float:
        width, height = self._page.get_size()
        return float(sum(map(area, self.pictures)) / (width * height))

    def has_marks(self) -> bool:
        return not self._is_bare and _varies(self._pixels)

    def has_picture_at(self, box: Box) -> bool:
        return any(holds_centre(picture, box) for picture in self.pictures)

    def has_marks_at(self, box: Box) -> bool:
        return not self._is_bare and _varies(self._within(box))

    def might_swallow(self, colour: Colour) -> bool:
        if colour not in self._alike:
            self._alike[colour] = any(alike(colour, fill) for fill in self._fills)
        return self._alike[colour]

    def swallows(self, colour: Colour, box: Box) -> bool:
        """Whether text of this colour cannot be told from what is behind it."""
        if self._is_bare:
            return alike(colour, WHITE)
        pixels = self._within(box)
        same = np.abs(pixels - np.array(colour)).max(axis=2) < LEAST_CONTRAST
        return bool(same.size and same.mean() > _SAME_SHARE)

    @cached_property
    def _pixels(self) -> NDArray[np.uint8]:
        scale = rough_scale(self._page)
        with switched(self._text, on=False):
            bitmap = self._page.render(scale, draw_annots=False, rev_byteorder=True)
        return np.array(bitmap.to_numpy()[:, :, :3])

    def _within(self, box: Box) -> NDArray[np.uint8]:
        height, width, _ = self._pixels.shape
        converter = pdfium.PdfPosConv(self._page, (0, 0, width, height, 0))
        (x, y), (other_x, other_y) = converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:])
        rows = slice(max(min(y, other_y), 0), max(y, other_y, 0) + 1)
        return self._pixels[rows, max(min(x, other_x), 0) : max(x, other_x, 0) + 1]


def _varies(pixels: NDArray[np.uint8]) -> bool:
    return bool(pixels.size and np.ptp(pixels, axis=(0, 1)).max() >= 2 * LEAST_CONTRAST)
