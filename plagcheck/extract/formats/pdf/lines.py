"""Gathers glyphs into lines, in coordinates where text runs to the right and lines go down."""

import re
import statistics
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, groupby, pairwise, repeat

from plagcheck.extract.formats.pdf import bidi
from plagcheck.extract.formats.pdf.fonts import BOLD, RAISED
from plagcheck.extract.formats.pdf.glyphs import WORD_GAP, Glyph
from plagcheck.extract.formats.pdf.objects import Box
from plagcheck.extract.ocr import UNSPACED

# In multiples of the font size.
_COLUMN_GAP = 0.9
_NUMBER_GAP = 0.6  # after a number that opens a row, and may be a line number
_BACKTRACK = 2
_NOTE_MARK = 0.85
_ROW_SHIFT = 0.7  # up or down: more than a raised or lowered letter, and less than a new line

_LONGEST_NUMBER = 4  # digits
_NUMBER = re.compile(rf"\d{{1,{_LONGEST_NUMBER}}}")
_SIZE_STEP = 1.12  # a larger ratio of font sizes parts a heading or a note from the text
_SENTENCE_END = re.compile(r"""[.!?:…。！？؟।]["'”’»)\]」』）]*\d{0,3}$""")
BULLET = re.compile(r"[•◦▪●○■‣⁃·]|[-–*] ")
_ITEM = re.compile(rf"{BULLET.pattern}|(?:\d{{1,2}}[.)]|\[\d{{1,3}}\]|[a-z]\)) ")
_DOWNWARDS = 3  # the turn of Chinese or Japanese that is written in columns
# Ligatures and other shapes that stand for ordinary letters.
_SHAPES = re.compile("[\u2f00-\u2fd5\ufb00-\ufdff\ufe10-\ufe48\ufe70-\ufefc]+")
_PICTOGRAMS = re.compile("[\uf000-\uf0ff]")
# Older TeX fonts draw an accent and then, in the same place, its letter.
_ACCENTS = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸",
        map(chr, (*range(0x300, 0x305), 0x306, 0x307, 0x308, 0x30A, 0x30B, 0x30C, 0x327)),
        strict=True,
    )
)


@dataclass(slots=True)
class Line:
    """Text on one baseline with no wide gap in it: a line of a column, or of a table cell."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    size: float
    depth: float
    """How far down the page it is, from 0 to 1."""
    turn: int = 0
    styles: bytes = b""
    """One for each character, of the flags in `fonts`. Empty if the whole line is plain."""
    cells: tuple["Line", ...] = ()
    """The parts of a row that has wide gaps in it."""
    middle: float = field(init=False)

    def __post_init__(self) -> None:
        self.middle = (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def in_upper_half(self) -> bool:
        return self.depth < 0.5

    @property
    def all_styles(self) -> bytes:
        return self.styles or bytes(len(self.text))

    @property
    def is_bold(self) -> bool:
        letters = zip(self.text, self.styles, strict=False)
        return any(self.styles) and all(style & BOLD or not c.isalpha() for c, style in letters)

    @property
    def opens_raised(self) -> bool:
        return bool(self.styles and self.styles[0] & RAISED)

    @property
    def ends_sentence(self) -> bool:
        return _SENTENCE_END.search(self.text[-12:]) is not None

    @property
    def starts_item(self) -> bool:
        return _ITEM.match(self.text) is not None

    def is_level_with(self, other: "Line") -> bool:
        reach = max(self.size, other.size) / 2
        return self.turn == other.turn and abs(self.middle - other.middle) < reach


def same_size(one: float, other: float) -> bool:
    return max(one, other) <= _SIZE_STEP * min(one, other)


def lines_of(glyphs: list[Glyph], page: Box) -> list[Line]:
    if _is_vertical(glyphs):
        glyphs = [glyph._replace(turn=_DOWNWARDS) for glyph in glyphs]
    lines = []
    has_right_to_left = bidi.has_right_to_left("".join(glyph.text for glyph in glyphs))
    if has_right_to_left:
        glyphs = bidi.whole_ligatures(glyphs)
    for row in _rows([_upright(glyph) for glyph in glyphs]):
        _, page_top, _, page_bottom = turned(page, row[0].turn)
        reordered = has_right_to_left and bidi.has_right_to_left(
            "".join(glyph.text for glyph in row)
        )
        for cell in bidi.cells(row, _COLUMN_GAP) if reordered else _cells(row):
            lines.append(_line(cell, page_top, page_bottom))
    return lines


def _line(cell: list[Glyph], page_top: float, page_bottom: float) -> Line:
    texts, lefts, tops, rights, bottoms, sizes, *_ = zip(*cell, strict=True)
    top, bottom, size = (_median(values, texts) for values in (tops, bottoms, sizes))
    depth = ((top + bottom) / 2 - page_top) / (page_bottom - page_top)
    if min(sizes) < _NOTE_MARK * size:
        cell = [_marked(glyph, size, top + bottom) for glyph in cell]
    text, styles = _text(cell)
    return Line(text, min(lefts), top, max(rights), bottom, size, depth, cell[0].turn, styles)


def _median(values: tuple[float, ...], texts: tuple[str, ...]) -> float:
    """Over the characters, since a glyph may be several words."""
    if values.count(values[0]) == len(values):
        return values[0]
    return statistics.median(chain.from_iterable(map(repeat, values, map(_ink, texts))))


def _ink(text: str) -> int:
    return len(text) - text.count(" ") or 1


def _marked(glyph: Glyph, size: float, level: float) -> Glyph:
    is_raised = glyph.size < _NOTE_MARK * size and glyph.top + glyph.bottom < level
    return glyph._replace(style=glyph.style | RAISED) if is_raised else glyph


def _is_vertical(glyphs: list[Glyph]) -> bool:
    steps = [
        abs(after.top - before.top) > abs(after.left - before.left)
        for before, after in pairwise(glyphs)
        if after.text >= "\u2e80" and not after.turn and UNSPACED.match(before.text)
    ]
    return bool(steps) and 2 * sum(steps) > max(len(steps), sum(_ink(g.text) for g in glyphs) / 2)


def turned(box: Box, turn: int) -> Box:
    """The box's start and end along the text, and its lesser and greater depth, interleaved."""
    left, bottom, right, top = box
    if turn % 2:
        return (bottom, left, top, right) if turn == 1 else (-top, -right, -bottom, -left)
    return (-right, bottom, -left, top) if turn else (left, -top, right, -bottom)


def _upright(glyph: Glyph) -> Glyph:
    """From here on, a glyph's `bottom` is its lesser depth and its `top` its greater."""
    return Glyph._make((glyph.text, *turned(glyph[1:5], glyph.turn), *glyph[5:]))


def _rows(glyphs: list[Glyph]) -> Iterator[list[Glyph]]:
    start = 0
    for end, (before, after) in enumerate(pairwise(glyphs), 1):
        shift = abs(after.top + after.bottom - before.top - before.bottom) / 2
        if after.turn != before.turn or shift > _ROW_SHIFT * max(before.size, after.size):
            yield glyphs[start:end]
            start = end
    if glyphs:
        yield glyphs[start:]


def _cells(row: list[Glyph]) -> Iterator[list[Glyph]]:
    start = 0
    for end, (before, after) in enumerate(pairwise(row), 1):
        gap = (after.left - before.right) / (max(before.size, after.size) or 1)
        is_break = after.spaced is not False or gap > _BACKTRACK
        is_number = end <= _LONGEST_NUMBER and _NUMBER.fullmatch("".join(g.text for g in row[:end]))
        widest = _NUMBER_GAP if is_number else _COLUMN_GAP
        if (gap > widest and is_break) or (gap < -_BACKTRACK and after.spaced is not False):
            yield row[start:end]
            start = end
    yield row[start:]


def _parts_note_mark(before: Glyph, after: Glyph, position: int) -> bool:
    """A small raised number belongs neither to the word before it nor to the note that it opens."""
    mark, word = (before, after) if before.size < after.size else (after, before)
    is_raised = mark.top + mark.bottom < word.top + word.bottom
    digit, letter = (before.text[-1], after.text[0])[:: 1 if mark is before else -1]
    is_number = digit.isdigit() and mark.size < _NOTE_MARK * word.size
    return is_raised and is_number and letter.isalnum() and (mark is after) == (position > 2)


def _text(cell: list[Glyph]) -> tuple[str, bytes]:
    """With its styles."""
    if not cell[1:] and cell[0].text.isascii():
        return cell[0].text, bytes([cell[0].style]) * len(cell[0].text) if cell[0].style else b""
    pieces = [(cell[0].text, cell[0].style)]
    edge = cell[0].right  # a mark ends before the letter that it sits on
    length = len(cell[0].text)
    for before, after in pairwise(cell):
        gap, edge = after.left - edge, max(edge, after.right)
        if before.text in _ACCENTS and after.left < (before.left + before.right) / 2 < after.right:
            letter = after.text.replace("ı", "i")
            pieces[-1] = unicodedata.normalize("NFC", letter + _ACCENTS[before.text]), after.style
            continue
        spaced = after.spaced
        if spaced is None:
            spaced = gap > WORD_GAP * after.size
        if spaced or (before.size != after.size and _parts_note_mark(before, after, length)):
            pieces.append((" ", before.style & after.style))
            length += 1
        pieces.append((after.text, after.style))
        length += len(after.text)
    runs = [
        (_letters("".join(text for text, _ in run)), style)
        for style, run in groupby(pieces, lambda piece: piece[1])
    ]
    text = "".join(text for text, _ in runs)
    styles = b"".join(bytes([style]) * len(text) for text, style in runs)
    return bidi.unmirrored(text) if bidi.has_right_to_left(text) else text, styles * any(styles)


def _letters(text: str) -> str:
    text = _PICTOGRAMS.sub("•", text)
    return _SHAPES.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
