"""Tables and lists of contents, where rows with wide gaps in them make these plain to see."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from plagcheck.extract.formats.pdf.blocks import Block, ParagraphSplitter
from plagcheck.extract.formats.pdf.body import Body
from plagcheck.extract.formats.pdf.lines import Line
from plagcheck.extract.paragraphs import Group
from plagcheck.structure import Role

_LEADER = re.compile(r"(?:[.·…_] ?){4} ?(?:\d{1,4}|[ivxlc]{1,6})$")
_LEADER_REACH = 20  # characters from the end of a line: more than `_LEADER` can match
_MARKER = re.compile(r"\W|o|[(\[]?(?:[\d.]{1,8}|[a-zA-Z]|[ivxIVX]{1,4})[.)\]]|[\d.]{1,8}")
# These trade small tables against chance gaps in justified text, and against formulas.
_FEWEST_CELLS = 6
_FEWEST_ENTRIES = 3
_FILLED = 0.7  # of a table's cells
_ROW_STEP = 4  # font sizes


def blocks(lines: list[Line], page: int, pages: int, body: Body) -> Iterator[Block]:
    """All of a page's blocks, with a table's cells and the entries of contents in their groups."""
    prose = ParagraphSplitter(lines, body)
    done = at = 0
    while at < len(lines):
        end, found = _contents(lines, at, page, pages) or _table(lines, at, page)
        if found:
            yield from (Block(part, page) for part in prose.split(done, at))
            yield from found
            done = end
        at = end
    yield from (Block(part, page) for part in prose.split(done, len(lines)))


def _contents(
    lines: list[Line], start: int, page: int, pages: int
) -> tuple[int, list[Block]] | None:
    end, reached = start, 0
    while end < len(lines):
        line = lines[end]
        if not _has_leader(line):
            number = line.cells[-1].text if line.cells else ""
            is_titled = sum(any(map(str.isalpha, cell.text)) for cell in line.cells) == 1
            if not (is_titled and number.isdecimal() and reached <= int(number[:9]) <= pages):
                break
            reached = int(number)
        end += 1
    if end - start < _FEWEST_ENTRIES and not _has_leader(lines[start]):
        return None
    contents = (Group(Role.CONTENTS, 0),)
    return end, [Block([line], page, contents) for line in lines[start:end]]


def _has_leader(line: Line) -> bool:
    """Whether it ends in a row of dots and a page's number."""
    return _LEADER.search(line.text[-_LEADER_REACH:]) is not None


def _table(lines: list[Line], start: int, page: int) -> tuple[int, list[Block]]:
    """Where the rows end that share their columns with the first, and their cells."""
    if not _is_row(lines[start]):
        return start + 1, []
    rows = [[[cell] for cell in lines[start].cells]]
    columns = _merged([], lines[start])
    for last, line in pairwise(lines[start:]):
        if not 0 < line.middle - last.middle < _ROW_STEP * line.size:
            break
        wider = _merged(columns, line)
        if _is_row(line) and len(wider) == max(len(columns), len(line.cells)):
            rows.append([[cell] for cell in line.cells])
            columns = wider
        elif not line.cells and abs(line.left - rows[-1][-1][0].left) < 1:
            rows[-1][-1].append(line)  # the last cell runs over
        else:
            break
    cells = sum(map(len, rows))
    if not rows[1:] or cells < max(_FEWEST_CELLS, _FILLED * len(rows) * len(columns)):
        return start + 1, []
    table, found = Group(Role.TABLE, 0), []
    for row in rows:
        groups = (table, Group(Role.TABLE_ROW, 0))
        for column, same in groupby(row, lambda c: sum(end < c[0].left for _, end in columns)):
            cell = (*groups, Group(Role.TABLE_CELL, column))
            found.append(Block([line for part in same for line in part], page, cell))
    return start + sum(len(row[-1]) for row in rows), found


def _is_row(line: Line) -> bool:
    """Not a list's item or a note, with a gap after its marker."""
    cells = line.cells
    return len(cells) > 2 or (len(cells) == 2 and not _MARKER.fullmatch(cells[0].text))


def _merged(columns: list[tuple[float, float]], line: Line) -> list[tuple[float, float]]:
    """The stretches across the page that the columns and the line's cells cover."""
    merged: list[tuple[float, float]] = []
    for left, right in sorted([*columns, *((cell.left, cell.right) for cell in line.cells)]):
        if merged and left < merged[-1][1] + line.size / 2:
            merged[-1] = merged[-1][0], max(merged[-1][1], right)
        else:
            merged.append((left, right))
    return merged
