"""How a text is laid out: spans with roles. Readers find them; scoring and pages use them."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import Any, NamedTuple


class Role(StrEnum):
    """The values are stored, so they never change. A role says how text looks, not what it is."""

    # Over one whole paragraph. A paragraph with none of these is plain prose.
    TITLE = "title"
    HEADING = "heading"
    """`number` is its level, from 1."""
    BLOCK_QUOTE = "block_quote"
    """Styled as a quotation, or with all its lines set in from the body's margin."""
    LIST_ITEM = "list_item"
    """`number` is its depth, from 1. The bullet or number may or may not be in the text."""
    NUMBERED_ITEM = "numbered_item"
    CAPTION = "caption"

    # Over one or more whole paragraphs, which may have roles of their own.
    PAGE_HEADER = "page_header"
    PAGE_FOOTER = "page_footer"
    NOTE = "note"
    """One footnote or endnote. `number` is that of its mark, or 0 if that is not known."""
    CONTENTS = "contents"
    TABLE = "table"
    TABLE_ROW = "table_row"
    TABLE_CELL = "table_cell"
    """`number` is its column, from 0: an empty cell has no span."""

    # Within a paragraph.
    EMPHASIS = "emphasis"
    STRONG = "strong"
    NOTE_MARK = "note_mark"
    """Where note `number` is referred to. Empty, unless the mark's digits are in the text."""


INLINE = (Role.EMPHASIS, Role.STRONG, Role.NOTE_MARK)


class Span(NamedTuple):
    """Code points of a text; `end` is exclusive. Paragraphs are parted by an empty line."""

    start: int
    end: int
    role: Role
    number: int = 0


Structure = Sequence[Span]
"""Ordered by start, and of two that start together the outer one first."""


def from_json(rows: Iterable[Sequence[Any]] | None) -> list[Span]:
    return [Span(start, end, Role(role), number) for start, end, role, number in rows or ()]


def clipped(structure: Structure, start: int, end: int, to: int = 0) -> list[Span]:
    """The structure of `text[start:end]`, for where that stands at offset `to` of another text."""
    return [
        span._replace(
            start=max(span.start, start) - start + to, end=min(span.end, end) - start + to
        )
        for span in structure
        if (span.start < end and start < span.end) or start < span.start == span.end <= end
    ]


def respaced(structure: Structure, text: str, other: str) -> list[Span]:
    """The structure of `text` for `other`, or none if they differ in more than white space."""
    if text == other:
        return list(structure)
    if "".join(text.split()) != "".join(other.split()):
        return []
    old, new = ([n for n, c in enumerate(each) if not c.isspace()] for each in (text, other))
    moved = []
    for span in structure:
        first, after = bisect_left(old, span.start), bisect_left(old, span.end)
        end = new[after - 1] + 1 if after else 0
        moved.append(span._replace(start=new[first] if first < after else end, end=end))
    return sorted(moved, key=lambda span: (span.start, -span.end))
