"""Puts a page's lines in reading order, and makes one line of those that share a row.

Word processors and TeX draw text in reading order, columns included. That order is kept unless
the page itself shows that it is wrong.
"""

import statistics
from dataclasses import replace
from itertools import pairwise

from plagcheck.extract.formats.pdf import bidi
from plagcheck.extract.formats.pdf.lines import Line
from plagcheck.extract.ocr import UNSPACED

Row = list[Line]

# Lines drawn straight across a gutter are columns, not a table, if they are this many and long.
_COLUMN_ROWS = 3
_COLUMN_CHARACTERS = 20


def ordered(lines: list[Line]) -> list[Line]:
    """A page of Arabic or Hebrew comes out mirrored, so that every line starts at its `left`."""
    rows = _down_columns(_top_down(_rows(lines)))
    if bidi.is_right_to_left("".join(line.text for line in lines)):
        rows = [[replace(x, left=-x.right, right=-x.left) for x in row] for row in rows]
    return [_joined(row) for row in rows]


def _rows(lines: list[Line]) -> list[Row]:
    rows: list[Row] = []
    for line in lines:
        if rows and rows[-1][-1].is_level_with(line):
            rows[-1].append(line)
        else:
            rows.append([line])
    return rows


def _top_down(rows: list[Row]) -> list[Row]:
    """Columns go back up the page now and then. Lines that keep doing so are in no order."""
    rises = sum(b[0].middle < a[0].middle for a, b in pairwise(rows) if a[0].turn == b[0].turn)
    if rises < max(min(2, len(rows) - 1), len(rows) / 3):
        return rows
    lines = [line for row in rows for line in row]
    lines.sort(key=lambda line: (line.turn, line.middle))
    backwards = bidi.is_right_to_left("".join(line.text for line in lines))
    return [sorted(row, key=lambda line: line.left, reverse=backwards) for row in _rows(lines)]


def _down_columns(rows: list[Row]) -> list[Row]:
    found: list[Row] = []
    start = 0
    while start < len(rows):
        end, gutter = _gutter(rows, start)
        sides = [
            [
                part
                for row in rows[start:end]
                if (part := [x for x in row if (x.left > gutter) == far])
            ]
            for far in (False, True)
        ]
        if all(map(_is_column, sides)):
            first, second = sides if rows[start][0].left < gutter else sides[::-1]
            found += _down_columns(first) + _down_columns(second)
        else:
            found += rows[start:end]
        start = end
    return found


def _gutter(rows: list[Row], start: int) -> tuple[int, float]:
    """Where the rows end that leave the first row's widest gap open, and the middle of that gap."""
    across = sorted(rows[start], key=lambda line: line.left)
    gaps = [(a.right, b.left) for a, b in pairwise(across)]
    low, high = max(gaps, key=lambda gap: gap[1] - gap[0], default=(0, 0))
    end = start + 1
    while gaps and end < len(rows) and rows[end][0].middle > rows[end - 1][0].middle:
        slack = rows[end][0].size / 2
        before = max([low, *(x.right for x in rows[end] if x.left < high - 4 * slack)])
        after = min([high, *(x.left for x in rows[end] if x.left >= high - 4 * slack)])
        if after - before < slack:
            break
        low, high, end = before, after, end + 1
    return end, (low + high) / 2


def _is_column(rows: list[Row]) -> bool:
    texts = [" ".join(line.text for line in row) for row in rows]
    lengths = (len(text) + len(UNSPACED.findall(text)) for text in texts)
    if len(texts) < _COLUMN_ROWS or statistics.median(lengths) < _COLUMN_CHARACTERS:
        return False
    # In a table, each cell starts afresh.
    return 2 * sum(text[0].isupper() or text[0].isdigit() for text in texts[1:]) < len(texts)


def _joined(row: Row) -> Line:
    if len(row) == 1:
        return row[0]
    return replace(
        max(row, key=lambda line: len(line.text)),
        text=" ".join(line.text for line in row),
        left=min(line.left for line in row),
        right=max(line.right for line in row),
        styles=b"\0".join(line.all_styles for line in row),
        cells=tuple(row),
    )
