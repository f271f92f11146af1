"""Numbers that count the lines in a margin, and would otherwise stand inside every sentence."""

from collections import Counter
from itertools import pairwise

from plagcheck.extract.formats.pdf.lines import Line

_FEWEST = 3
_RUNNING_ON = 0.25  # share of the numbered lines that start in mid-sentence, as no list's items do
_OUTSIDE = 0.9  # share of the text that the numbers stand clear of, which leaves room for a header
_LONGEST = 5  # digits
_USUAL_STEPS = (5, 10)  # no list counts in these, so they need no other proof


def drop(pages: list[list[Line]]) -> None:
    """A page with too few to tell by loses those that stand where another page's did."""
    found = [(lines, column) for lines in pages for column in _in_margins(lines)]
    places = {
        round(x.right) for lines, column in found if _counts_lines(column, lines) for x in column
    }
    for lines, column in found:
        numbers = {id(line) for line in column if round(line.right) in places}
        lines[:] = [line for line in lines if id(line) not in numbers]


def _is_number(line: Line) -> bool:
    return len(line.text) <= _LONGEST and line.text.isdecimal()


def _in_margins(lines: list[Line]) -> list[list[Line]]:
    numbers = [line for line in lines if _is_number(line)]
    words = [line for line in lines if not _is_number(line)]
    if not numbers or not words:
        return []
    spared = int(len(words) * (1 - _OUTSIDE))
    left = sorted(line.left for line in words)[spared]
    right = sorted(line.right for line in words)[-1 - spared]
    return [[x for x in numbers if x.right < left], [x for x in numbers if x.left > right]]


def _counts_lines(column: list[Line], lines: list[Line]) -> bool:
    if len(column) < _FEWEST:
        return False
    column = sorted(column, key=lambda line: line.middle)
    steps = Counter(int(b.text) - int(a.text) for a, b in pairwise(column))
    [(step, count)] = steps.most_common(1)
    if step < 1 or count < max(_FEWEST - 1, steps.total() * 2 // 3):
        return False
    beside = [x for x in lines if not _is_number(x) and any(map(x.is_level_with, column))]
    # The numbers of notes and references stand out to the left too, but each opens an entry.
    running_on = sum(x.text[0].isalpha() and not x.text[0].isupper() for x in beside)
    return running_on >= _RUNNING_ON * len(column) or (step in _USUAL_STEPS and bool(beside))
