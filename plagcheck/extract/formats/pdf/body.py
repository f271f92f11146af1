"""How a document's ordinary text is set, which is what makes anything else stand out."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from plagcheck.extract.formats.pdf.lines import Line, same_size

# The largest type with this share of the characters is the body: notes may well outweigh it.
_BODY_SHARE = 0.3
_SMALLER = 0.95  # notes are often only a point below the body
_SINGLE_SPACING = 1.2  # font sizes


class Body(NamedTuple):
    size: float
    step: float
    """From one line to the next."""
    width: float
    """Of a full line."""

    def is_larger(self, line: Line) -> bool:
        return line.size > self.size and not same_size(line.size, self.size)

    def is_smaller(self, line: Line) -> bool:
        return line.size < _SMALLER * self.size


def measure(pages: list[list[Line]]) -> Body:
    sizes: Counter[float] = Counter()
    for lines in pages:
        for line in lines:
            sizes[round(line.size, 1)] += len(line.text)
    if not sizes:
        return Body(0, 0, 0)
    enough = min(_BODY_SHARE * sizes.total(), max(sizes.values()))
    size = max(size for size, count in sizes.items() if count >= enough)
    pages = [[line for line in lines if round(line.size, 1) == size] for lines in pages]
    steps = sorted(
        below.middle - above.middle
        for lines in pages
        for above, below in pairwise(lines)
        if below.middle > above.middle + size / 2
    )
    step = steps[len(steps) // 3] if steps else _SINGLE_SPACING * size
    return Body(size, step, upper_decile(line.width for lines in pages for line in lines))


def upper_decile(values: Iterable[float]) -> float:
    """For how far full lines reach: the very longest may be a title across both columns."""
    ordered = sorted(values)
    return ordered[len(ordered) * 9 // 10]
