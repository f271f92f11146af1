"""Document bands: LSH keys that two near-duplicates very probably share."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.arrays import Hashes, distinct, scramble
from plagcheck.engine.sketch.minhash import EMPTY, Slots

# More bands of fewer rows miss less and bring more candidates.
BANDS = 25
ROWS = 5

# A stored key is a signed integer of this size. Against 64 bits, the table is a fifth smaller, and
# a query meets one stranger by chance for every 7 million documents.
STORED_BITS = 32


def document_keys(signature: Slots) -> Hashes:
    """The keys that are stored. An empty document has none, so it is nobody's candidate."""
    if signature.min() == EMPTY:
        return np.empty(0, np.uint64)
    keys = band_keys(signature[None], BANDS, ROWS).ravel()
    return distinct((keys.view(np.int64) >> 64 - STORED_BITS).view(np.uint64))


def band_keys(signatures: NDArray[np.unsignedinteger], bands: int, rows: int) -> Hashes:
    """For each row of signatures, a key per band."""
    banded = signatures[:, : bands * rows].reshape(len(signatures), bands, rows)
    keys: Hashes = np.einsum("sbr,br->sb", banded, _factors(bands, rows))
    return keys


@cache
def _factors(bands: int, rows: int) -> Hashes:
    """An odd number per slot, so that equal values in other slots give other keys."""
    numbers = np.arange(1, bands * rows + 1, dtype=np.uint64)
    return (scramble(numbers) | np.uint64(1)).reshape(bands, rows)
