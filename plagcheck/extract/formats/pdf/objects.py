"""The things that a page draws: text, pictures, shapes, and forms that hold more of them."""

import ctypes
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from plagcheck.extract.formats.pdf import calls
from plagcheck.extract.visibility import Colour

Box = tuple[float, float, float, float]
"""Left, bottom, right and top, in the page's own coordinates."""

_DEEPEST_FORMS = 64
_ROUGH_SIDE = 1000  # pixels along a page: enough to tell ink from paper in small print
_PADDING = 2  # points around a part that is drawn, so that no stroke at its edge is cut
_FEWEST_PIXELS = 3  # across a part that is worth drawing
_BOX, _MATRIX = calls.Results(ctypes.c_float, 4), calls.Results(ctypes.c_float, 6)
_CHANNELS, _MODES = calls.Results(ctypes.c_uint, 4), calls.Results(ctypes.c_int, 2)


class Item(NamedTuple):
    address: int
    forms: tuple[int, ...]
    """Those that it lies in, from the inside out."""

    @property
    def handle(self) -> object:
        """For the functions of pypdfium2, which take no plain address."""
        return ctypes.cast(self.address, raw.FPDF_PAGEOBJECT)


class Objects:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self.page = page
        self.text: list[Item] = []
        self.pictures: list[Item] = []
        self.shapes: list[Item] = []
        count = raw.FPDFPage_CountObjects(page)
        self._sort(map(calls.page_object, repeat(calls.address(page.raw)), range(count)), ())

    def _sort(self, addresses: Iterable[int], forms: tuple[int, ...]) -> None:
        lists = {raw.FPDF_PAGEOBJ_TEXT: self.text, raw.FPDF_PAGEOBJ_IMAGE: self.pictures}
        for address in addresses:
            kind = calls.object_type(address)
            if kind != raw.FPDF_PAGEOBJ_FORM:
                lists.get(kind, self.shapes).append(Item(address, forms))
            elif len(forms) < _DEEPEST_FORMS:
                inside = map(calls.form_object, repeat(address), range(calls.form_size(address)))
                self._sort(inside, (address, *forms))

    def draw(self, box: Box, scale: float, **options: object) -> pdfium.PdfBitmap | None:
        """The part of the page that the box covers, if any, at `scale` pixels a point."""
        width, height = (max(round(side), 1) for side in self.page.get_size())
        converter = pdfium.PdfPosConv(self.page, (0, 0, width, height, 0))
        xs, ys = zip(converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:]), strict=True)
        margins = min(xs), height - max(ys), width - max(xs), min(ys)
        left, bottom, right, top = crop = [max(margin - _PADDING, 0) for margin in margins]
        if min(width - left - right, height - bottom - top) * scale < _FEWEST_PIXELS:
            return None
        return self.page.render(scale, crop=crop, draw_annots=False, **options)


def rough_scale(page: pdfium.PdfPage) -> float:
    """Pixels a point, for a drawing that need only show where there is ink."""
    return float(_ROUGH_SIDE / max(page.get_size()))


@contextmanager
def switched(items: list[Item], *, on: bool) -> Iterator[None]:
    """For drawing a page with only some of what is on it."""
    for item in items:
        calls.set_active(item.address, on)
    try:
        yield
    finally:
        for item in items:
            calls.set_active(item.address, not on)


def bounds(item: Item) -> Box:
    calls.object_bounds(item.address, *_BOX.places)
    box: Box = tuple(_BOX.values[:])
    for form in item.forms:
        calls.object_matrix(form, _MATRIX.places[0])
        box = pdfium.PdfMatrix(*_MATRIX.values).on_rect(*box)
    return box


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def holds_centre(box: Box, other: Box) -> bool:
    x, y = (other[0] + other[2]) / 2, (other[1] + other[3]) / 2
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def marks(item: Item) -> list[int]:
    """The stretches of marked content that it lies in."""
    return [calls.mark(item.address, at) for at in range(calls.mark_count(item.address))]


def paint(getter: Callable[..., int], address: int) -> tuple[Colour | None, float]:
    """An object's fill or stroke colour, and its opacity."""
    if not getter(address, *_CHANNELS.places):
        return None, 1
    red, green, blue, alpha = _CHANNELS.values[:]
    return (red, green, blue), alpha / 255


def is_filled(item: Item) -> bool:
    return bool(calls.draw_mode(item.address, *_MODES.places) and _MODES.values[0])
