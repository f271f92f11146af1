"""A sentence's vector in two bits a dimension: its sign, and whether it is large.

The signs alone are a SimHash, which an index can search. With the second bit, a cosine is right to
about 0.02, in a sixteenth of the vector's bytes.
"""

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.arrays import Indices, Vectors

DIMENSIONS = 384
SIGN_BYTES = DIMENSIONS // 8
CODE_BYTES = 2 * SIGN_BYTES

Codes = NDArray[np.uint8]
"""A row for each sentence: the signs, then the sizes."""

# The four levels that lose least of a normal distribution (Max, 1960).
_LARGE_FROM = 0.9816 / DIMENSIONS**0.5
_LARGE_OVER_SMALL = 1.510 / 0.4528


def compress(vectors: Vectors) -> Codes:
    """For vectors of length 1."""
    return np.packbits(np.hstack((vectors > 0, np.abs(vectors) > _LARGE_FROM)), axis=1)


def expand(codes: Codes) -> Vectors:
    """Of length 1. Their cosines are about a tenth lower than those of the model's own vectors."""
    signs, large = np.hsplit(np.unpackbits(codes, axis=1).astype(np.float32), 2)
    levels = (2 * signs - 1) * (1 + (_LARGE_OVER_SMALL - 1) * large)
    vectors: Vectors = levels / np.linalg.norm(levels, axis=1, keepdims=True)
    return vectors


def signs_as_text(codes: Codes) -> list[str]:
    """As Postgres reads a string of bits."""
    return [f"x{code[:SIGN_BYTES].tobytes().hex()}" for code in codes]


def distances(code: Codes, others: Codes) -> Indices:
    """In how many signs one row differs from each of the others."""
    words = [np.ascontiguousarray(c[..., :SIGN_BYTES]).view(np.uint64) for c in (code, others)]
    differing: Indices = np.bitwise_count(words[0] ^ words[1]).sum(axis=1, dtype=np.int64)
    return differing
