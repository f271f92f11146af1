"""Chooses which candidates to align, so that together they cover the essay.

Invariant: a candidate that has SURE_KEYS of the essay's keys within REACH_TOKENS of each other,
at places that no passage covers yet, is always offered.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Indices, Mask, Weights
from plagcheck.engine.sketch.winnow import WINDOW_TOKENS

SURE_KEYS = 3
REACH_TOKENS = SURE_KEYS * WINDOW_TOKENS


@dataclass(frozen=True, slots=True, eq=False)
class Hits:
    """A row for each key that a document shares with the essay."""

    documents: Indices
    places: Indices
    """The essay's token at which the key first stands."""
    weights: Weights


class Cover:
    """Yields documents, the most promising first; tell it with `record` what each one gave.

    Keys count for less the more often their place is already covered, and for nothing at `depth`,
    so a big source's near-duplicates sink below a small source. After `misses` documents that gave
    nothing, only sure ones are offered.
    """

    def __init__(self, hits: Hits, tokens: int, depth: int, misses: int) -> None:
        self.covered = np.zeros(tokens, np.int64)
        self.depth = depth
        self.misses = misses
        order = np.lexsort((hits.places, hits.documents))
        self._hits = Hits(hits.documents[order], hits.places[order], hits.weights[order])
        self._firsts = np.diff(self._hits.documents, prepend=-1).nonzero()[0]
        self._lasts = np.append(self._firsts[1:], len(order))
        line = (self._hits.documents << 32) + self._hits.places
        self._reach = line.searchsorted(line + REACH_TOKENS)
        self._heap: list[tuple[float, int]] = []

    def __iter__(self) -> Iterator[int]:
        if not len(self._firsts):
            return
        everything = slice(0, len(self._reach))
        strengths = np.maximum.reduceat(self._nearby(everything, self._hits.weights), self._firsts)
        many = np.maximum.reduceat(self._reach - np.arange(everything.stop), self._firsts)
        # Of equals the earliest document comes first, so the original is never the one left out.
        self._heap = sorted(zip((-strengths.round(6)).tolist(), range(len(many)), strict=True))
        while self._heap:
            believed, number = heapq.heappop(self._heap)
            if self.misses <= 0 and many[number] < SURE_KEYS:
                continue
            rows = slice(int(self._firsts[number]), int(self._lasts[number]))
            covered = self.covered[self._hits.places[rows]]
            weights = self._hits.weights[rows] * (covered < self.depth) / (1 + covered)
            strength = float(self._nearby(rows, weights).max().round(6))
            if 0 < strength < -believed - 1e-5:
                heapq.heappush(self._heap, (-strength, number))
            elif strength and (self.misses > 0 or self._is_sure(rows, covered)):
                yield int(self._hits.documents[rows.start])

    def record(self, spans: Iterable[slice]) -> None:
        """The essay's tokens that the last document matched."""
        spans = list(spans)
        self.misses -= not spans
        for span in spans:
            self.covered[span] += 1

    def settle(self, tokens: Mask) -> None:
        """These need no further source."""
        self.covered[tokens] = self.depth

    def upcoming(self, count: int) -> list[int]:
        """The documents that are likely to be next, for fetching ahead."""
        numbers = [number for _, number in heapq.nsmallest(min(count, self.misses), self._heap)]
        return [int(self._hits.documents[self._firsts[number]]) for number in numbers]

    def _is_sure(self, rows: slice, covered: Indices) -> bool:
        return bool(self._nearby(rows, (covered == 0).astype(np.float64)).max() >= SURE_KEYS)

    def _nearby(self, rows: slice, weights: Weights) -> Weights:
        """For each hit, its weight and that of its document's hits within reach after it."""
        sums = np.concatenate(([0.0], weights.cumsum()))
        nearby: Weights = sums[self._reach[rows] - rows.start] - sums[:-1]
        return nearby
