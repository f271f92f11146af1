"""Shingles as hashes, and the exact measures on sets of them."""

from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Hashes, distinct

SHINGLE_WORDS = 3
_STEP = np.uint64(0xD6E8FEB86659FD93)


def shingles(words: Hashes, size: int = SHINGLE_WORDS) -> Hashes:
    """A hash for each run of `size` words, in the text's order; none if there are fewer."""
    if size < 1:
        raise ValueError(f"A shingle needs a size of 1 or more, not {size}.")
    count = len(words) - size + 1
    if count < 1:
        return words[:0]
    hashes = words[:count].copy()
    for offset in range(1, size):
        hashes *= _STEP
        hashes += words[offset : offset + count]
    return hashes


@dataclass(frozen=True, slots=True)
class Overlap:
    """Counts of distinct shingles. An empty set resembles nothing, not even another."""

    left: int
    right: int
    shared: int

    @property
    def jaccard(self) -> float:
        return self.shared / (self.left + self.right - self.shared) if self.shared else 0.0

    @property
    def left_in_right(self) -> float:
        return self.shared / self.left if self.shared else 0.0

    @property
    def right_in_left(self) -> float:
        return self.shared / self.right if self.shared else 0.0


def overlap(left: Hashes, right: Hashes) -> Overlap:
    left, right = distinct(left), distinct(right)
    both = len(distinct(np.concatenate((left, right))))
    return Overlap(len(left), len(right), len(left) + len(right) - both)


def jaccard(left: Hashes, right: Hashes) -> float:
    """Shared shingles over all shingles, exactly."""
    return overlap(left, right).jaccard
