"""Names for the engine's array types, and the index arithmetic that numpy lacks."""

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Vectors = NDArray[np.float32]
Weights = NDArray[np.float64]


def scramble(values: Hashes) -> Hashes:
    """Spread every input bit over the output (the finaliser of SplitMix64, a bijection)."""
    values = values ^ (values >> np.uint64(30))
    values *= 0xBF58476D1CE4E5B9
    values ^= values >> 27
    values *= 0x94D049BB133111EB
    values ^= values >> 31
    return values


def distinct(values: Hashes) -> Hashes:
    """Sorted, without repeats. Several times as fast as `np.unique` on hashes."""
    ordered = np.sort(values)
    keep = np.ones(len(ordered), np.bool_)
    keep[1:] = ordered[1:] != ordered[:-1]
    return ordered[keep]


def stable_order(values: Hashes) -> Indices:
    """As a stable `argsort`. Two of numpy's vectorised sorts take a third of its time."""
    order = values.argsort()
    ordered = values[order]
    order[1:] += (ordered[1:] != ordered[:-1]).cumsum() << 32
    return np.sort(order) & 0xFFFFFFFF


def ranges(starts: Indices, lengths: Indices) -> Indices:
    """`range(start, start + length)` for each pair, joined."""
    ends = lengths.cumsum()
    joined: Indices = (starts - ends + lengths).repeat(lengths)
    joined += np.arange(len(joined))
    return joined
