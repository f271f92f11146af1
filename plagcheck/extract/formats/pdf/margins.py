"""Running headers, footers and page numbers, which would otherwise cut a sentence at each page."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from plagcheck.extract.formats.pdf.body import Body
from plagcheck.extract.formats.pdf.lines import Line

_MARGIN = 0.088  # of the page's height: just under the inch that word processors leave
_FAR_MARGIN = 0.2  # TeX sets its heads and page numbers further in
_SLACK = 0.001
_APART, _TAB = 1.5, 3  # font sizes
_STEP_APART, _FAR_APART = 1.2, 1.5  # steps from one line of the body to the next
_FULL = 0.7  # of the body's width
_BESIDE_NUMBER = "beside the page's number"
_LONGEST = 150  # characters
_PAGE_NUMBER = re.compile(
    r"[-–—\s]*(?:page\s+)?\d{1,4}(?:\s*(?:/|of)\s*\d+)?[-–—\s]*", re.IGNORECASE
)

Pattern = tuple[object, ...]
"""What a running head has in common with that of another page."""


def take(pages: list[list[Line]], body: Body) -> tuple[list[Line], list[Line]]:
    """Removes them from the pages, and returns one of each header and one of each footer."""
    patterns = [list(_patterns(lines, number, body)) for number, lines in enumerate(pages)]
    counts = Counter(key for page in patterns for key in {k for keys in page for k in keys})
    reach = _reach(pages, body)
    running: dict[object, Line] = {}
    for lines, page in zip(pages, patterns, strict=True):
        kept = []
        numbers = {id(line) for line in lines if _is_page_number(line, lines)}
        for line, keys in zip(lines, page, strict=True):
            repeated = next((key for key in keys if counts[key] > 1), None)
            if id(line) in numbers or (repeated and _PAGE_NUMBER.fullmatch(line.text)):
                continue
            if repeated and repeated[0] != _BESIDE_NUMBER:
                running.setdefault(repeated, line)
            elif repeated or (keys and _is_lone_head(line, lines, body, reach)):
                running.setdefault((line.in_upper_half, line.text), line)
            else:
                kept.append(line)
        lines[:] = kept
    headers = [line for line in running.values() if line.in_upper_half]
    return headers, [line for line in running.values() if not line.in_upper_half]


def _edge(line: Line) -> float:
    """How far it is from the page's top or foot, as a share of the height."""
    return min(line.depth, 1 - line.depth)


def _is_page_number(line: Line, lines: list[Line]) -> bool:
    if _edge(line) > _FAR_MARGIN or not _stands_as_number(line, lines):
        return False
    if _edge(line) <= _MARGIN:
        return True
    others = (other for other in lines if other is not line)
    return line.depth > 0.5 and all(other.middle < line.top - line.size for other in others)


def _stands_as_number(line: Line, lines: list[Line]) -> bool:
    """A number just before some text is that of a note or a heading."""
    return _PAGE_NUMBER.fullmatch(line.text) is not None and not any(
        0 < other.left - line.right < _TAB * line.size and other.is_level_with(line)
        for other in lines
    )


def _reach(pages: list[list[Line]], body: Body) -> tuple[float, float]:
    """The depths between which the body's text runs, which is further if margins are narrow."""
    depths = [
        line.depth
        for lines in pages
        for pair in pairwise(lines)
        if 0 < pair[1].middle - pair[0].middle < _STEP_APART * body.step
        and pair[0].width > _FULL * body.width
        for line in pair
    ]
    return min([_MARGIN, *depths]), max([1 - _MARGIN, *depths])


def _is_lone_head(line: Line, lines: list[Line], body: Body, reach: tuple[float, float]) -> bool:
    """On a page or two nothing repeats: a head is known by its place and by being no sentence."""
    first, last = reach
    if first - _SLACK < line.depth < last + _SLACK or body.is_larger(line) or line.opens_raised:
        return False
    inside = [other for other in lines if first - _SLACK < other.depth < last + _SLACK]
    gap = min((abs(other.middle - line.middle) for other in inside), default=0)
    is_numbered = line.in_upper_half and line.text[-1].isdigit()
    is_prose = line.text[0].islower() or (line.ends_sentence and not is_numbered)
    return bool(inside) and not is_prose and (is_numbered or gap > _STEP_APART * body.step)


def _patterns(lines: list[Line], page: int, body: Body) -> Iterator[list[Pattern]]:
    """Only lines that stand apart from the body get any: it may reach into a narrow margin."""
    inside = [line.middle for line in lines if _edge(line) > _MARGIN]
    top, bottom = min(inside, default=-math.inf), max(inside, default=math.inf)
    for line in lines:
        if len(line.text) > _LONGEST or _edge(line) > _FAR_MARGIN:
            yield []
        elif max(top - line.middle, line.middle - bottom) > _APART * line.size:
            yield [(line.in_upper_half, line.text), *_counted(line, page)]
        elif min(line.middle - top, bottom - line.middle) < line.size / 2:
            yield _far_patterns(line, lines, page, body)
        else:
            yield []


def _far_patterns(line: Line, lines: list[Line], page: int, body: Body) -> list[Pattern]:
    """Of a page's first or last row, where TeX sets its heads and students type theirs."""
    row = [other for other in lines if other.is_level_with(line)]
    rest = [other for other in lines if _edge(other) > _MARGIN and not other.is_level_with(line)]
    if not rest or body.is_larger(line) or line.ends_sentence or line.opens_raised:
        return []
    if line.left > min(other.left for other in rest) + _FULL * body.width and not row[1:]:
        return _counted(line, page)
    if min(abs(other.middle - line.middle) for other in rest) < _FAR_APART * body.step:
        return []
    place = round(line.middle)
    numbers = (x for x in row if x.text.isdecimal() and _stands_as_number(x, row))
    beside: list[Pattern] = [(_BESIDE_NUMBER, place, int(x.text) - page) for x in numbers]
    # A heading may well open two pages, but it is bold, or plain and of the body's size.
    is_heading = line.is_bold or (line.size >= body.size and not line.styles)
    return beside or ([] if is_heading else [(place, line.text)])


def _counted(line: Line, page: int) -> list[Pattern]:
    """All of the text but a number that counts pages."""
    text, is_header = line.text, line.in_upper_half
    return [
        (is_header, text[: number.start()], int(number[0]) - page, text[number.end() :])
        for number in re.finditer(r"\d+", text)
    ]
