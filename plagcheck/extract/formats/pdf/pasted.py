"""Pictures of prose that stand among a page's own text."""

import ctypes
import hashlib
import statistics
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from PIL.Image import Image
from pypdfium2 import raw

from plagcheck.extract.formats.pdf.glyphs import Glyph
from plagcheck.extract.formats.pdf.lines import Line, turned
from plagcheck.extract.formats.pdf.objects import (
    Box,
    Item,
    Objects,
    area,
    bounds,
    enclosing,
    holds_centre,
    switched,
)
from plagcheck.extract.formats.pdf.scans import SCALE, SIZE
from plagcheck.extract.ocr.decoding import LONGEST_SIDE
from plagcheck.extract.ocr.pictures import Pictures
from plagcheck.extract.ocr.tesseract import Reading

_NARROWEST = 100  # points: too few for a line of words
_TOUCHING = 6  # points: pictures this close are read as one, since programs cut them into strips
_WRITTEN_OVER = 0.15  # share of a background, or of a scan with a text layer, that text covers
_MOST_REGIONS = 200  # of a page: past this many, they are drawn as one


class Region(NamedTuple):
    box: Box
    pictures: list[Item]
    """Empty if it is made of shapes."""


def regions(objects: Objects) -> list[Region]:
    found: list[Region] = []
    for item in objects.pictures:
        region = Region(bounds(item), [item])
        while near := [other for other in found if _touch(other.box, region.box)]:
            found = [other for other in found if not _touch(other.box, region.box)]
            near.sort(key=lambda other: len(other.pictures))
            pictures = near[-1].pictures
            pictures += (each for other in (*near[:-1], region) for each in other.pictures)
            region = Region(enclosing(other.box for other in (*near, region)), pictures)
        found.append(region)
        if len(found) > _MOST_REGIONS:
            return [Region(enclosing(map(bounds, objects.pictures)), objects.pictures)]
    return found


def _touch(one: Box, other: Box) -> bool:
    gaps = one[0] - other[2], one[1] - other[3], other[0] - one[2], other[1] - one[3]
    return max(gaps) < _TOUCHING


class Pasted:
    """Of one document. A picture that is used again, such as a letterhead, is read once."""

    def __init__(self, pictures: Pictures) -> None:
        self._pictures = pictures
        self._seen: set[object] = set()

    def add(self, objects: Objects, region: Region, glyphs: list[Glyph], lines: list[Line]) -> None:
        """Puts the region's prose among the page's lines."""
        page = objects.page.get_bbox()
        left, bottom, right, top = region.box
        box = max(left, page[0]), max(bottom, page[1]), min(right, page[2]), min(top, page[3])
        sides = box[2] - box[0], box[3] - box[1]
        if min(sides) <= 0 or max(sides) < _NARROWEST:
            return
        written = [glyph[1:5] for glyph in glyphs if holds_centre(box, glyph[1:5])]
        if sum(map(area, written)) > _WRITTEN_OVER * area(box):
            return
        if region.pictures:
            identity = *map(round, sides), *map(_digest, region.pictures)
            if identity in self._seen:
                return
            self._seen.add(identity)
        scale = min(SCALE, _sharpness(region.pictures), LONGEST_SIDE / max(sides))
        if reading := self._pictures.read(lambda: _drawn(objects, box, scale, written)):
            turns = Counter(line.turn for line in lines).most_common(1)
            turn = turns[0][0] if turns else objects.page.get_rotation() // 90
            size = statistics.median(line.size for line in lines) if lines else SIZE
            at = _place(turned(box, turn), lines)
            lines[at:at] = _lines(reading, box, page, turn, size)


def _digest(item: Item) -> bytes:
    buffer = ctypes.create_string_buffer(raw.FPDFImageObj_GetImageDataRaw(item.handle, None, 0))
    raw.FPDFImageObj_GetImageDataRaw(item.handle, buffer, len(buffer))
    return hashlib.sha256(buffer).digest()


def _sharpness(pictures: list[Item]) -> float:
    """The pixels to a point that they have of their own."""
    width, height, found = ctypes.c_uint(), ctypes.c_uint(), []
    for item in pictures:
        raw.FPDFImageObj_GetImagePixelSize(item.handle, width, height)
        found.append((width.value * height.value / max(area(bounds(item)), 1)) ** 0.5)
    return max(1, *found) if found else SCALE


def _drawn(objects: Objects, box: Box, scale: float, written: list[Box]) -> Image | None:
    """Without the page's text, and without what lies under that, which has been read already."""
    with switched(objects.text, on=False):
        bitmap = objects.draw(box, scale, grayscale=True)
    if bitmap is None:
        return None
    picture: Image = bitmap.to_pil().copy()
    converter = bitmap.get_posconv(objects.page)
    paper = int(statistics.median(picture.resize((9, 9)).tobytes()))
    for left, bottom, right, top in written:
        corners = converter.to_bitmap(left, bottom), converter.to_bitmap(right, top)
        xs, ys = zip(*corners, strict=True)
        picture.paste(paper, (min(xs), min(ys), max(xs) + 1, max(ys) + 1))
    return picture


def _lines(reading: Reading, box: Box, page: Box, turn: int, size: float) -> Iterator[Line]:
    left, top, right, bottom = turned(box, turn)
    _, page_top, _, page_bottom = turned(page, turn)
    across, down = (right - left) / reading.width, (bottom - top) / reading.height
    for line in reading.lines:
        start, end = left + line.left * across, left + line.right * across
        base = top + line.baseline * down
        depth = (base - size / 4 - page_top) / (page_bottom - page_top)
        yield Line(line.text, start, base - size, end, base, size, depth, turn)


def _place(box: Box, lines: list[Line]) -> int:
    """After the last line above it in its column."""
    left, top, right, _ = box
    above = [n for n, x in enumerate(lines) if x.middle < top and x.left < right and x.right > left]
    at = max(above, key=lambda n: (lines[n].middle, n), default=-1) + 1
    while 0 < at < len(lines) and lines[at - 1].top < lines[at].middle < top:
        at += 1
    return at
