"""Stage 3: strings stretches together along the essay, as seed-and-chain aligners do for DNA.

A chain earns its stretches' evidence. It pays for every word between them, and for every jump in
the source by the logarithm of its length: the further one may look, the likelier a chance find.
So reordered and condensed text chains at a price, and shared vocabulary does not pay its way.
"""

from collections.abc import Iterator
from math import inf
from operator import sub
from typing import NamedTuple

import numpy as np

from plagcheck.engine.align.seeds import Stretches
from plagcheck.engine.arrays import Indices, Weights

# Costs, in nats. Lower ones bridge heavier edits and run further into honest text.
PER_STRETCH = 2.0
PER_WORD_BETWEEN = 0.2
LONGEST_GAP = 30  # words
# A chain is cut where it falls this far below its best: the copying has ended.
GREATEST_FALL = 14.0
LOOK_BACK = 16  # stretches that one may follow; bounds the work on repetitive text
_BACK = np.arange(-LOOK_BACK, 0)[:, None]
_BLOCK = 4096  # stretches whose costs are in memory at a time
_CHANCE_LINKS = 12  # few chains of chance are longer; it bears only on speed


class Link(NamedTuple):
    """A stretch within a chain. Places are tokens."""

    here: int
    there: int
    length: int
    nats: float
    cost: float
    """Of getting here from the link before."""

    @property
    def end(self) -> int:
        return self.here + self.length


def worth(links: list[Link]) -> float:
    return sum(link.nats - link.cost for link in links) + links[0].cost - PER_STRETCH


def chains(
    stretches: Stretches, nats: Weights, words_before: Weights, least: float
) -> Iterator[list[Link]]:
    """The chains that are worth `least`, which share no token of the essay.

    `words_before` counts the essay's words up to each token, as a gap has to pay for them.
    """
    if _cannot_reach(least, stretches, nats, words_before):
        return
    totals, backs = _best_chains(stretches, nats, words_before)
    ends = sorted((n for n, total in enumerate(totals) if total >= least), key=lambda n: -totals[n])
    if not ends:
        return
    links = _links(stretches, nats, np.array(totals), np.array(backs))
    taken, visited = bytearray(len(words_before)), bytearray(len(totals))
    for number in ends:
        path = []
        while not visited[number]:
            visited[number] = True
            link = Link(*links[number])
            if taken[link.here] or taken[link.end - 1]:
                break
            path.append(link)
            number -= backs[number]
        path.reverse()
        for part in between_falls([link.nats for link in path], [link.cost for link in path]):
            chain = path[part]
            start, end = chain[0].here, chain[-1].end
            if worth(chain) >= least and taken.find(1, start, end) < 0:
                taken[start:end] = b"\1" * (end - start)
                yield chain


def _cannot_reach(least: float, stretches: Stretches, nats: Weights, words_before: Weights) -> bool:
    """Most candidates share only short chains of chance. Lengthening all chains at once, link by
    link, shows that in a few steps, where `_best_chains` takes one for each stretch."""
    if len(stretches) > _BLOCK or nats.max(initial=0) - PER_STRETCH >= least:
        return False
    earlier, costs = _steps(stretches, nats, words_before, slice(0, len(stretches)))
    totals = gains = nats - PER_STRETCH
    for _ in range(_CHANCE_LINKS):
        longer = gains + (totals[earlier] - costs).max(axis=0, initial=0)
        if longer.max(initial=0) >= least:
            return False
        if (longer == totals).all():
            return True
        totals = longer
    return False


def _best_chains(
    stretches: Stretches, nats: Weights, words_before: Weights
) -> tuple[list[float], list[int]]:
    """For each stretch, the worth of the best chain that ends in it, and how many stretches back
    that chain's last but one stands: 0 if it has none."""
    totals, backs = [0.0] * LOOK_BACK, []
    for first in range(0, len(stretches), _BLOCK):
        some = slice(first, min(first + _BLOCK, len(stretches)))
        _, costs = _steps(stretches, nats, words_before, some)
        for gain, row in zip((nats[some] - PER_STRETCH).tolist(), costs.T.tolist(), strict=True):
            options = list(map(sub, totals[-LOOK_BACK:], row))
            best = max(options)
            totals.append(gain + best if best > 0 else gain)
            backs.append(LOOK_BACK - options.index(best) if best > 0 else 0)
    return totals[LOOK_BACK:], backs


def _steps(
    stretches: Stretches, nats: Weights, words_before: Weights, some: slice
) -> tuple[Indices, Weights]:
    """A column for each of these stretches: those that it may follow, and what each step costs."""
    wanted = _BACK + np.arange(some.start, some.stop)
    earlier = np.maximum(wanted, 0)
    to, before = stretches.take(some), stretches.take(earlier)
    before_end = before.here + before.lengths
    between = words_before[to.here] - words_before[before_end]
    jump = np.abs(to.there - to.here - (before.there - before.here))
    costs: Weights = PER_WORD_BETWEEN * np.maximum(between, 0) + np.log1p(jump)
    costs += nats[some] * _used_share(before, to)
    costs[(wanted < 0) | (between > LONGEST_GAP) | (before_end >= to.here + to.lengths)] = inf
    return earlier, costs


def _used_share(before: Stretches, to: Stretches) -> Weights:
    """Tokens that the stretch before has used, in either text, do not count again."""
    here = before.here + before.lengths - to.here
    there = np.minimum(to.there + to.lengths, before.there + before.lengths)
    there -= np.maximum(to.there, before.there)
    share: Weights = np.maximum(np.maximum(here, there), 0) / to.lengths
    return share


def _links(
    stretches: Stretches, nats: Weights, totals: Weights, backs: Indices
) -> list[tuple[int, int, int, float, float]]:
    """The fields of each stretch's link in its best chain."""
    earlier, follows = np.arange(len(backs)) - backs, backs > 0
    before = stretches.take(earlier)
    overlap = np.maximum(before.here + before.lengths - stretches.here, 0) * follows
    gains = nats * (1 - _used_share(before, stretches) * follows)
    columns = (
        stretches.here + overlap,
        stretches.there + overlap,
        stretches.lengths - overlap,
        gains,
        totals[earlier] * follows + gains - totals,
    )
    return list(zip(*(column.tolist() for column in columns), strict=True))


def between_falls(gains: list[float], costs: list[float]) -> Iterator[slice]:
    """Cuts a sequence into parts that each pay their way. A part's first step costs nothing."""
    first = 0
    while first < len(gains):
        total, peak, end = costs[first], -inf, first
        for number in range(first, len(gains)):
            total -= costs[number]
            if number > first and (total < 0 or total + gains[number] < peak - GREATEST_FALL):
                break
            total += gains[number]
            if total > peak:
                peak, end = total, number + 1
        yield slice(first, end)
        first = end
