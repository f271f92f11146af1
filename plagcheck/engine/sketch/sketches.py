"""The two ways to find near-duplicates: what each keeps of a text, and whom it pairs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.arrays import Hashes, Mask
from plagcheck.engine.sketch.bands import band_keys
from plagcheck.engine.sketch.measures import NEARLY_SAME
from plagcheck.engine.sketch.minhash import minhash
from plagcheck.engine.sketch.signatures import DEFAULT_SCHEME, Scheme
from plagcheck.engine.sketch.simhash import BITS, BLOCK_BITS, NEAR_BITS, simhash, vocabulary
from plagcheck.engine.sketch.tuning import banding, standard_error
from plagcheck.engine.text.tokens import tokenize

Summaries = NDArray[np.unsignedinteger]
"""A row per text."""

# A pair whose estimate is this many standard errors short is not verified. Fewer would save
# exact comparisons and lose true pairs; at 5, about one in a million is lost.
_HOPELESS_ERRORS = 5


class Sketch(NamedTuple):
    """As bytes, which pass between processes several times as fast as small arrays."""

    summary: bytes
    """The signature or the SimHash."""
    features: bytes
    """The hashes of the shingles or words, for the exact comparison. Empty if there are none."""


@dataclass(frozen=True, slots=True)
class ByMinHash:
    """Pairs texts whose shingles have a Jaccard similarity of `threshold` or more."""

    threshold: float = NEARLY_SAME
    scheme: Scheme = DEFAULT_SCHEME

    def sketches(self, texts: Iterable[str]) -> list[Sketch]:
        return [
            Sketch(minhash(shingles, self.scheme.slots).tobytes(), shingles.tobytes())
            for shingles in self.scheme.shingles_of_each(texts)
        ]

    def summaries(self, joined: bytes) -> Summaries:
        return np.frombuffer(joined, np.uint32).reshape(-1, self.scheme.slots)

    def keys(self, summaries: Summaries) -> Hashes:
        chosen = banding(self.threshold, self.scheme.slots)
        return band_keys(summaries, chosen.bands, chosen.rows)

    def plausible(self, summary: Summaries, others: Summaries) -> Mask:
        slots = self.scheme.slots
        least = self.threshold - _HOPELESS_ERRORS * standard_error(self.threshold, slots)
        # Near a threshold of 1 the error vanishes faster than the chance of one unequal slot.
        agreeing: Mask = (others == summary).sum(axis=1) >= least * slots - _HOPELESS_ERRORS
        return agreeing


@dataclass(frozen=True, slots=True)
class BySimHash:
    """Pairs texts within 3 bits whose sets of words have a Jaccard similarity of `threshold`."""

    threshold: float = NEARLY_SAME

    def sketches(self, texts: Iterable[str]) -> list[Sketch]:
        return [
            Sketch(simhash(found).to_bytes(BITS // 8, "little"), found.words.tobytes())
            for found in map(vocabulary, map(tokenize, texts))
        ]

    def summaries(self, joined: bytes) -> Summaries:
        return np.frombuffer(joined, f"<u{BLOCK_BITS // 8}").reshape(-1, BITS // BLOCK_BITS)

    def keys(self, summaries: Summaries) -> Hashes:
        return summaries.astype(np.uint64)

    def plausible(self, summary: Summaries, others: Summaries) -> Mask:
        near: Mask = np.bitwise_count(others ^ summary).sum(axis=1) <= NEAR_BITS
        return near


Method = ByMinHash | BySimHash
