"""MinHash signatures (Broder, 1997), equal bit for bit to datasketch's `affine32` scheme.

datasketch itself is not imported: it loads SciPy, which would slow the start of every command.
"""

from functools import cache, reduce

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.arrays import Hashes

Slots = NDArray[np.uint32]

SLOTS = 128
SEED = 1
EMPTY = 0xFFFFFFFF
_BLOCK = 1024  # shingles permuted at a time, so that the work stays in the processor's cache
_SMALLEST_BUFFER = 16


@cache
def _permutations(slots: int) -> tuple[Slots, Slots]:
    generator = np.random.RandomState(SEED)
    halves = generator.randint(0, 1 << 31, slots, dtype=np.uint32)
    addends = generator.randint(0, 1 << 32, slots, dtype=np.uint32)
    return (halves * np.uint32(2) + np.uint32(1))[:, None], addends[:, None]


def _premix(values: Slots) -> Slots:
    """The finaliser of MurmurHash3, in place."""
    values ^= values >> 16
    values *= 0x85EBCA6B
    values ^= values >> 13
    values *= 0xC2B2AE35
    values ^= values >> 16
    return values


def minhash(shingles: Hashes, slots: int = SLOTS) -> Slots:
    """The least value of each permutation over the upper halves of the shingles' hashes."""
    if not len(shingles):
        return np.full(slots, EMPTY, np.uint32)
    values = _premix((shingles >> 32).astype(np.uint32))
    blocks = (values[start : start + _BLOCK] for start in range(0, len(values), _BLOCK))
    with np.errstate():  # restores the buffer size on leaving
        # With a buffer longer than a row, numpy copies the rows into it, which doubles the time.
        np.setbufsize(_SMALLEST_BUFFER)
        return reduce(np.minimum, (_least(block, slots) for block in blocks))


def _least(values: Slots, slots: int) -> Slots:
    factors, addends = _permutations(slots)
    permuted = factors * values
    permuted += addends
    return np.minimum.reduceat(permuted.ravel(), np.arange(0, permuted.size, len(values)))
