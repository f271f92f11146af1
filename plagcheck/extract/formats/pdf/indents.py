"""Block quotations and the depth of lists, from how far blocks stand in from the body's margin."""

import statistics
from collections import defaultdict
from typing import NamedTuple

from plagcheck.extract.formats.pdf.blocks import ALIGNED, INDENT, Block, offset
from plagcheck.extract.formats.pdf.body import Body, upper_decile
from plagcheck.extract.formats.pdf.lines import BULLET, Line
from plagcheck.structure import Role

# A margin has this share of the text that starts at any. With less, headings or a name block that
# stand out to the left would make a quotation of the whole body.
_MARGIN_SHARE = 0.15
_LEAST_INSET, _MOST_INSET = 1.1, 13  # font sizes
_SAME_INSET = 2  # points
_SHORTEST_QUOTE = 30  # characters
_TWO_SIDED = 6  # pages, from which left and right ones each have enough text to show their margins


class Column(NamedTuple):
    left: float
    right: float


class Indents:
    def __init__(self, pages: list[list[Block]], body: Body) -> None:
        self._body = body
        self._sides = 2 if len(pages) >= _TWO_SIDED else 1
        prose = [block for blocks in pages for block in blocks if not block.groups]
        self._columns = [
            _columns([x for b in prose if b.page % self._sides == side for x in b.lines], body)
            for side in range(self._sides)
        ]
        self._first_lines = {
            round(self._inset(block, block.lines[0]))
            for block in prose
            if block.lines[1:] and offset(*block.lines[:2]) > 0 and not self.is_centred(block)
        }

    def is_centred(self, block: Block) -> bool:
        column, size = self._column(block), block.lines[0].size
        is_inset = max(line.left for line in block.lines) > column.left + 2 * size
        middle = (column.left + column.right) / 2
        lefts = {round(line.left) for line in block.lines}
        is_ragged = not block.lines[1:] or len(lefts) > 1
        return is_inset and is_ragged and all(abs(x.centre - middle) < size for x in block.lines)

    def mark(self, blocks: list[Block]) -> None:
        """Gives roles to a page's quotations and items, before they are joined to the next's."""
        levels: list[float] = []
        for block in blocks:
            first = block.lines[0]
            if block.groups:
                continue
            if first.starts_item:
                inset = self._inset(block, first)
                levels = [x for x in levels if x < inset - INDENT * first.size] + [inset]
                block.role = Role.LIST_ITEM if BULLET.match(first.text) else Role.NUMBERED_ITEM
                block.number = len(levels)
            elif self._is_set_in(block):
                block.role = Role.BLOCK_QUOTE
            else:
                levels = []

    def _is_set_in(self, block: Block) -> bool:
        first, *rest = lines = block.lines
        inset = min(self._inset(block, line) for line in lines)
        if (
            not _LEAST_INSET * self._body.size < inset < _MOST_INSET * self._body.size
            or self._body.is_larger(first)
            or max(line.right for line in lines) > self._column(block).right + 2 * first.size
            or self.is_centred(block)
        ):
            return False
        if rest:
            return all(abs(line.left - rest[0].left) < ALIGNED * line.size for line in rest)
        is_first_line = any(abs(inset - known) < _SAME_INSET for known in self._first_lines)
        is_tail = first.text[0].islower() or first.text.rstrip(".").endswith(")")
        return not is_first_line and (is_tail or len(first.text) >= _SHORTEST_QUOTE)

    def _inset(self, block: Block, line: Line) -> float:
        return line.left - self._column(block).left

    def _column(self, block: Block) -> Column:
        first = block.lines[0]
        around = (c for c in self._columns[block.page % self._sides] if first.left < c.right)
        return next(around, Column(first.left, first.right))


def _columns(lines: list[Line], body: Body) -> list[Column]:
    """From left to right."""
    starts: dict[int, list[Line]] = defaultdict(list)
    start = None
    for line in sorted(lines, key=lambda line: line.left):
        if not (body.is_larger(line) or body.is_smaller(line)):
            if start is None or line.left > start + 1 + ALIGNED * body.size:
                start = round(line.left)
            starts[start].append(line)
    total = sum(line.width for same in starts.values() for line in same)
    columns: list[Column] = []
    for left, same in starts.items():
        is_beside = not columns or left > columns[-1].right
        if is_beside and sum(line.width for line in same) >= _MARGIN_SHARE * total:
            margin = statistics.median(line.left for line in same)
            columns.append(Column(margin, upper_decile(line.right for line in same)))
    return columns
