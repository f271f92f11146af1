"""The formatting in a binary Word file, as far as it decides looks and roles. See [MS-DOC] 2.6."""

import struct
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from plagcheck.extract.formats.style_names import styled
from plagcheck.extract.formats.word_units import BODY_TEXT, TWIPS_PER_POINT, outline_level
from plagcheck.extract.paragraphs import Format
from plagcheck.extract.visibility import BLACK, WHITE, Colour, Look, alike

_PAGE_BYTES = 512
_OPERAND_BYTES = (1, 1, 2, 4, 2, 2, None, 3)
_COLOURS: dict[int, Colour] = {
    **{1: BLACK, 2: (0, 0, 255), 3: (0, 255, 255), 4: (0, 255, 0), 5: (255, 0, 255)},
    **{6: (255, 0, 0), 7: (255, 255, 0), 8: WHITE, 9: (0, 0, 128), 10: (0, 128, 128)},
    **{11: (0, 128, 0), 12: (128, 0, 128), 13: (128, 0, 0), 14: (128, 128, 0)},
    **{15: (128, 128, 128), 16: (192, 192, 192)},
}

DELETED, ROW_END, IN_TABLE = 0x0800, 0x2417, 0x2416
SWITCHED_ON = (b"\1", b"\x81")  # outright, or as the opposite of what the style says
_VANISH, _SIZE, _CHARACTER_STYLE, _HIGHLIGHT = 0x083C, 0x4A43, 0x4A30, 0x2A0C
_OLD_COLOUR, _COLOUR = 0x2A42, 0x6870
_OLD_SHADES, _SHADES = (0x4866, 0x442D), (0xCA71, 0xC64D)
_OLD_CELL_SHADES, _CELL_SHADES = 0xD609, (0xD612, 0xD616, 0xD60C, 0xD670, 0xD671, 0xD672)
_TABLE_DEFINITION, _STORED_ELSEWHERE = 0xD608, (0x6646, 0x646B)
_TOGGLES = {_VANISH: "vanished", 0x0835: "bold", 0x0836: "italic"}
_COMPLEX_SIZE, _AS_COMPLEX = 0x4A61, (0x0882, 0x085A)
_INDENTS, _FIRST_LINES = (0x845E, 0x840F), (0x8460, 0x8411)
_OUTLINE, _LIST, _LIST_LEVEL = 0x2640, 0x460B, 0x260A
_NO_STYLE = 0xFFF
# Names are stored in the writer's language, but a built-in style also has a number.
_BUILT_IN = {
    **{level: f"heading {level}" for level in range(1, 10)},
    **{18 + level: f"toc {level}" for level in range(1, 10)},
    **{34: "caption", 62: "title", 74: "subtitle", 84: "block text", 180: "quote", 181: "quote"},
}


class _Style(NamedTuple):
    base: int = _NO_STYLE
    name: str = ""
    properties: tuple[bytes, ...] = ()


class Runs:
    """Property lists by the offset of the text that they apply to."""

    def __init__(self, document: bytes, index: bytes, of_paragraphs: bool) -> None:
        count = max(len(index) - 4, 0) // 8
        found: dict[int, bytes] = {}
        for number in set(struct.unpack_from(f"<{count}I", index, len(index) - 4 * count)):
            start = (number & 0x3FFFFF) * _PAGE_BYTES
            found.update(_page_runs(document[start : start + _PAGE_BYTES], of_paragraphs))
        self.ends = sorted(found)
        self.properties = [found[end] for end in self.ends]

    def at(self, offset: int) -> tuple[int, int, bytes]:
        """The run's number, its end and its properties."""
        number = bisect_right(self.ends, offset)
        if number == len(self.ends):
            return number, 2**32, b""
        return number, self.ends[number], self.properties[number]


def _page_runs(page: bytes, of_paragraphs: bool) -> Iterator[tuple[int, bytes]]:
    count = page[-1] if len(page) == _PAGE_BYTES else 0
    for number, end in enumerate(struct.unpack_from(f"<{count}I", page, 4)):
        at = 2 * page[4 * (count + 1) + number * (13 if of_paragraphs else 1)]
        if not at:
            yield end, b""
        elif not of_paragraphs:
            yield end, page[at + 1 : at + 1 + page[at]]
        elif page[at]:
            yield end, page[at + 1 : at + 2 * page[at]]
        else:
            yield end, page[at + 2 : at + 2 + 2 * page[at + 1]]


class StyleSheet:
    def __init__(self, data: bytes) -> None:
        self._styles: list[_Style] = []
        if not data:
            return
        header, count, fixed = struct.unpack_from("<3H", data)
        at = 2 + header
        for _ in range(count):
            length = _number(data[at : at + 2])
            self._styles.append(_style(data[at + 2 : at + 2 + length], fixed))
            at += 2 + length + length % 2

    def look(self, paragraph: bytes, characters: bytes, behind: Colour | None) -> Look:
        look = self._styled(_number(paragraph[:2]), Look(background=behind))
        look = _changed(look, paragraph[2:])
        if style := settings(characters).get(_CHARACTER_STYLE):
            look = self._styled(_number(style), look)
        return _changed(look, characters)

    def format(self, paragraph: bytes) -> tuple[Format, int]:
        """With the number of the list that the paragraph is in, or 0."""
        form, found = Format(), dict[int, bytes]()
        for style in self._ancestry(_number(paragraph[:2])):
            form = styled(style.name, form)
            for properties in style.properties:
                found |= settings(properties)
                form = _indented(form, settings(properties))
        found |= settings(paragraph[2:])
        outline = _number(found[_OUTLINE]) if _OUTLINE in found else BODY_TEXT
        form = _indented(form, settings(paragraph[2:]))._replace(
            outline=outline_level(outline),
            depth=_number(found.get(_LIST_LEVEL, b"")) + 1,
        )
        return form, _number(found.get(_LIST, b""))

    def _styled(self, number: int, look: Look) -> Look:
        for style in self._ancestry(number):
            for properties in style.properties:
                look = _changed(look, properties)
        return look

    def _ancestry(self, number: int) -> Iterator[_Style]:
        """The styles that one is based on, the farthest first, and then that one."""
        ancestry: dict[int, _Style] = {}
        while number < len(self._styles) and number not in ancestry:
            ancestry[number] = self._styles[number]
            number = ancestry[number].base
        return reversed(ancestry.values())


def _indented(form: Format, found: dict[int, bytes]) -> Format:
    def length(codes: tuple[int, ...]) -> float | None:
        twips = (int.from_bytes(found[c], "little", signed=True) for c in codes if c in found)
        return next((each / TWIPS_PER_POINT for each in twips), None)

    return form.indented(length(_INDENTS), length(_FIRST_LINES))


def _style(data: bytes, fixed: int) -> _Style:
    kind, base = _number(data[2:4]) & 0xF, _number(data[2:4]) >> 4
    if kind not in (1, 2):  # neither a paragraph's nor a character's
        return _Style()
    at = fixed + 2 * _number(data[fixed : fixed + 2]) + 4
    name = data[fixed + 2 : at - 2].decode("utf-16-le", "replace")
    lists = []
    for skipped in (2, 0) if kind == 1 else (0,):
        length = _number(data[at : at + 2])
        lists.append(data[at + 2 + skipped : at + 2 + length])
        at += 2 + length + length % 2
    return _Style(base, _BUILT_IN.get(_number(data[:2]) & 0xFFF, name), tuple(lists))


@lru_cache(maxsize=4096)
def settings(properties: bytes) -> dict[int, bytes]:
    found = {}
    at = 0
    while at + 2 < len(properties):
        code = _number(properties[at : at + 2])
        at += 2
        length = _OPERAND_BYTES[code >> 13]
        if code == _TABLE_DEFINITION:
            length, at = max(_number(properties[at : at + 2]) - 1, 0), at + 2
        elif length is None:
            length, at = properties[at], at + 1
        found[code] = properties[at : at + length]
        at += length
    return found


def ends_row(paragraph: bytes) -> bool:
    """A wide row's properties are too many to be stored in place."""
    return not settings(paragraph[2:]).keys().isdisjoint((ROW_END, *_STORED_ELSEWHERE))


def may_be_dark(row: bytes) -> bool:
    """Whether any cell of a table row is shaded, going by the properties of the row's end."""
    shaded = []
    for code, value in settings(row[2:]).items():
        if code in _STORED_ELSEWHERE:
            return True
        width = 10 if code in _CELL_SHADES else 2
        if code in (_OLD_CELL_SHADES, *_CELL_SHADES):
            shaded += [_shade(value[at : at + width], WHITE) for at in range(0, len(value), width)]
    return not all(alike(colour, WHITE) for colour in shaded)


def _changed(look: Look, properties: bytes) -> Look:
    found = settings(properties)
    for code, field in _TOGGLES.items():
        if value := found.get(code):
            state = getattr(look, field)
            changes: dict[str, Any] = {
                field: {0: False, 1: True, 0x81: not state}.get(value[0], state)
            }
            look = look._replace(**changes)
    if any(found.get(code) in SWITCHED_ON for code in _AS_COMPLEX):
        look = look._replace(all_complex=True)
    if size := _number(found.get(_COMPLEX_SIZE, b"")):
        look = look._replace(complex_size=size / 2)
    if size := _number(found.get(_SIZE, b"")):
        look = look._replace(size=size / 2)
    if _COLOUR in found:
        look = look._replace(colour=_colour(found[_COLOUR]))
    elif _OLD_COLOUR in found:
        look = look._replace(colour=_COLOURS.get(_number(found[_OLD_COLOUR])))
    if shade := next((found[code] for code in (*_SHADES, *_OLD_SHADES) if code in found), None):
        look = look._replace(background=_shade(shade, look.background))
    if highlight := _number(found.get(_HIGHLIGHT, b"")):
        look = look._replace(background=_COLOURS.get(highlight))
    return look


def _shade(value: bytes, behind: Colour | None) -> Colour | None:
    if len(value) == 2:
        packed = _number(value)
        ink, paper, pattern = (
            _COLOURS.get(packed & 31),
            _COLOURS.get(packed >> 5 & 31),
            packed >> 10,
        )
    else:
        ink, paper, pattern = _colour(value[:4]), _colour(value[4:8]), _number(value[8:])
    if pattern in (0, 0x3F, 0xFFFF):  # clear, or none given
        return paper or behind
    return (ink or BLACK) if pattern == 1 else None


def _colour(value: bytes) -> Colour | None:
    return (value[0], value[1], value[2]) if value[3:] == b"\0" else None


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")
