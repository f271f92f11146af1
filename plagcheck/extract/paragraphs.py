"""Paragraphs with their roles, and where those come to lie in the finished text.

White space is folded and hidden text is taken out after a parser has written, so offsets are not
known until the end. Neither step touches a visible character. Places are therefore counted in
`ink`: the UTF-16 units of everything but white space, as a format may split a character in two.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from plagcheck.extract.visibility import Look
from plagcheck.structure import Role, Span

_WIDEST_CELL = 63  # columns: as many as a Word table can have
_WORD = re.compile(r"\S+")
_BETWEEN_EMPTY_LINES = re.compile(r"\S(?:(?:[^\n]++|\n(?!\n))*+)")


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """One table, row, cell, note or the like. Its paragraphs all refer to the same object."""

    role: Role
    number: int = 0


class Format(NamedTuple):
    """How a paragraph is set. `layout.py` tells its role from this."""

    role: Role | None = None
    """What the name of its style, or its tag, says."""
    level: int = 0
    outline: int = 0
    """Its level in the document's outline, from 1."""
    listed: Role | None = None
    """The kind of item, if the program puts a bullet or a number before it."""
    depth: int = 1
    indent: float = 0
    """In points."""
    first_line: float = 0
    """From the indent. Under 0, it hangs."""

    def indented(self, indent: float | None, first_line: float | None) -> "Format":
        """None leaves a measure as it is."""
        return self._replace(
            indent=self.indent if indent is None else indent,
            first_line=self.first_line if first_line is None else first_line,
        )


@dataclass(slots=True)
class Paragraph:
    text: str = ""
    ink: int = 0
    role: Role | None = None
    number: int = 0
    groups: tuple[Group, ...] = ()
    """The outermost first."""
    runs: list[Span] = field(default_factory=list)
    """Bold, italics and note marks, in ink from the paragraph's start."""
    format: Format | None = None
    in_contents: bool = False
    size: float = 0
    """Of the longest piece that was written."""
    _longest: int = 0

    @property
    def is_bold(self) -> bool:
        """But for a colon or a stop, which is easily missed when selecting."""
        return sum(run.end - run.start for run in self.runs if run.role is Role.STRONG) >= max(
            self.ink - (not self.text[-1:].isalnum()), 1
        )

    def extend(self, text: str, look: Look) -> None:
        ink = _units("".join(text.split()))
        if look.bold:
            self._extend_run(Role.STRONG, ink)
        if look.italic:
            self._extend_run(Role.EMPHASIS, ink)
        if ink > self._longest:
            self._longest, self.size = ink, look.size
        self.ink += ink

    def _extend_run(self, role: Role, ink: int) -> None:
        """Gives the role to the next `ink` units."""
        # The run to go on with is followed by at most one of the other kind.
        for back, run in enumerate(reversed(self.runs[-2:]), 1):
            if run.role is role and run.end == self.ink:
                self.runs[-back] = run._replace(end=self.ink + ink)
                return
        self.runs.append(Span(self.ink, self.ink + ink, role))


def column_span(stated: int) -> int:
    """How many columns a cell takes. A page that draws the table must not be made endless."""
    return min(max(stated, 1), _WIDEST_CELL)


def structure_of(paragraphs: Iterable[Paragraph], text: str) -> list[Span]:
    """`text` holds the ink of the paragraphs in their order, and no other."""
    groups: dict[Group, Span] = {}
    blocks: list[Span] = []
    runs: list[Span] = []
    marks: list[tuple[int, bool, int]] = []
    start = 0
    for paragraph in paragraphs:
        end = start + paragraph.ink
        for group in paragraph.groups if paragraph.ink else ():
            first = groups[group].start if group in groups else start
            groups[group] = Span(first, end, group.role, group.number)
        if paragraph.role and paragraph.ink:
            blocks.append(Span(start, end, paragraph.role, paragraph.number))
        for run in paragraph.runs:
            if run.start == run.end:
                marks.append((start + run.start, run.start == 0 < paragraph.ink, run.number))
            else:
                runs.append(run._replace(start=start + run.start, end=start + run.end))
        start = end
    if not (groups or blocks or runs or marks):
        return []

    offsets = _Offsets(text)
    spans = [offsets.span(span) for span in groups.values()]
    spans += (part for span in blocks + runs for part in _by_paragraph(offsets.span(span), text))
    for ink, opens_paragraph, number in marks:
        place = offsets.before(ink) if opens_paragraph or not ink else offsets.after(ink - 1)
        spans.append(Span(place, place, Role.NOTE_MARK, number))
    return sorted(spans, key=lambda span: (span.start, -span.end))


class _Offsets:
    """From units of ink to code points of the text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._starts = [word.start() for word in _WORD.finditer(text)]
        self._wide = [found.start() for found in re.finditer("[\U00010000-\U0010ffff]", text)]
        self._inks = [0, *accumulate(map(_units if self._wide else len, _WORD.findall(text)))]
        self._second_halves = [offset + count for count, offset in enumerate(self._wide, 1)]

    def before(self, ink: int) -> int:
        word = bisect_right(self._inks, ink) - 1
        start = self._starts[word]
        unit = start + bisect_right(self._wide, start - 1) + ink - self._inks[word]
        return unit - bisect_right(self._second_halves, unit)

    def after(self, ink: int) -> int:
        return self.before(ink) + 1

    def span(self, span: Span) -> Span:
        return span._replace(start=self.before(span.start), end=self.after(span.end - 1))


def _units(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def _by_paragraph(span: Span, text: str) -> Iterator[Span]:
    """Two line breaks in a row part paragraphs, even where the file has only one."""
    for part in _BETWEEN_EMPTY_LINES.finditer(text, span.start, span.end):
        yield span._replace(start=part.start(), end=part.start() + len(part[0].rstrip()))
