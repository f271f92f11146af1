"""Keeps the parts that are not the student's answer from lending evidence to the prose.

A shared name block and a shared quotation are each worth a lot. In one chain with the prose, they
would pay for all the student's own words between them.
"""

from bisect import bisect_left

import numpy as np

from plagcheck.engine.align.chains import Link
from plagcheck.engine.align.edges import PLACE_TOKENS
from plagcheck.engine.align.seeds import Stretches
from plagcheck.engine.arrays import Mask, Weights, ranges

# What a word counts for in the gap between two links. Prose steps over a quotation almost as if
# it were not there, and a chain of such parts gets over only a few words of prose.
PART_IN_PROSE = 0.1
PROSE_IN_PARTS = 8.0
# A part belongs to the passage beside it if no more comes between than this in the essay, as prose
# counts it, and than this in the source.
TOUCHING_WORDS = 5
TOUCHING_TOKENS = 16


def cut(stretches: Stretches, mask: Mask) -> Stretches:
    """In pieces that each lie wholly inside the mask or outside it, in the essay's order."""
    borders = np.flatnonzero(mask[1:] != mask[:-1]) + 1
    ends = stretches.here + stretches.lengths
    first = borders.searchsorted(stretches.here, "right")
    counts = borders.searchsorted(ends) - first + 1
    whole, zone = np.repeat(np.arange(len(stretches)), counts), ranges(first, counts)
    edges = np.concatenate(([0], borders, [len(mask)]))
    here = np.maximum(stretches.here[whole], edges[zone])
    lengths = np.minimum(ends[whole], edges[zone + 1]) - here
    pieces = Stretches(here, here + (stretches.there - stretches.here)[whole], lengths)
    return pieces.take(np.lexsort((-lengths, here)))


def touching(stretches: Stretches, mask: Mask) -> Stretches:
    before = np.concatenate(([0], mask.cumsum()))
    return stretches.take(before[stretches.here + stretches.lengths] > before[stretches.here])


def running_words(sizes: Weights, mask: Mask, weight: float) -> Weights:
    """A running count of words, in which those inside the mask count `weight` each."""
    return np.concatenate(([0.0], (sizes * np.where(mask, weight, 1)).cumsum()))


def with_parts(
    links: list[Link], parts: list[Link], first: int, last: int, words_before: Weights
) -> list[Link]:
    """A chain of prose, and the parts that were copied along with it, between two tokens."""

    def touch(before: Link, after: Link) -> bool:
        return (
            after.here >= before.end
            and words_before[after.here] - words_before[before.end] <= TOUCHING_WORDS
            and 0 <= after.there - before.there - before.length <= TOUCHING_TOKENS
        )

    low = min(link.there for link in links) - PLACE_TOKENS
    high = max(link.there + link.length for link in links) + PLACE_TOKENS
    inner, end = [], 0
    opening, closing = (bisect_left(parts, (place,)) for place in (links[0].here, links[-1].end))
    for part in parts[opening:closing]:
        if part.here >= end and low <= part.there <= high:
            inner.append(part)
            end = part.end
    before, after = [links[0]], [links[-1]]
    for part in reversed(parts[bisect_left(parts, (first,)) : opening]):
        if touch(part, before[-1]):
            before.append(part)
    for part in parts[closing : bisect_left(parts, (last,))]:
        if part.end <= last and touch(after[-1], part):
            after.append(part)
    return sorted([*links, *inner, *before[1:], *after[1:]])
