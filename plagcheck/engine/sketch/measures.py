"""How alike two whole texts are: the exact numbers beside what the fingerprints estimate."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from plagcheck.engine.sketch.bands import BANDS, document_keys
from plagcheck.engine.sketch.minhash import SLOTS, minhash
from plagcheck.engine.sketch.simhash import BITS, NEAR_BITS, distance, simhash, vocabulary
from plagcheck.engine.sketch.tuning import standard_error
from plagcheck.engine.text.shingles import jaccard, overlap, shingles
from plagcheck.engine.text.tokens import Tokens

# The Jaccard similarity from which two sets count as nearly the same. The document bands find 99%
# of the pairs at this value; a lower one would need more bands.
NEARLY_SAME = 0.7


class Likeness(StrEnum):
    NEARLY_SAME = "nearly_same"
    REORDERED = "reordered"


@dataclass(frozen=True, slots=True)
class Measures:
    """Shares run from 0 to 1 and count distinct word 3-shingles."""

    jaccard: float
    essay_in_source: float
    source_in_essay: float
    estimate: float
    """MinHash's estimate of `jaccard`: the share of agreeing slots."""
    estimate_error: float
    """The standard error of that estimate."""
    agreeing_slots: int
    slots: int
    agreeing_bands: int
    bands: int
    simhash_distance: int | None
    """None if either text has no words."""
    simhash_bits: int
    likeness: Likeness | None

    def as_json(self) -> dict[str, Any]:
        return {k: round(v, 4) if isinstance(v, float) else v for k, v in asdict(self).items()}


def measure(essay: Tokens, source: Tokens) -> Measures:
    """Every whole-document measure of two tokenised texts."""
    sets = shingles(essay.hashes), shingles(source.hashes)
    exact = overlap(*sets)
    left, right = map(minhash, sets)
    agreeing = int(np.count_nonzero(left == right)) if exact.left and exact.right else 0

    ours, theirs = vocabulary(essay), vocabulary(source)
    bits = distance(simhash(ours), simhash(theirs)) if len(essay) and len(source) else None
    likeness = None
    if exact.jaccard >= NEARLY_SAME:
        likeness = Likeness.NEARLY_SAME
    elif bits in range(NEAR_BITS + 1) and jaccard(ours.words, theirs.words) >= NEARLY_SAME:
        likeness = Likeness.REORDERED

    return Measures(
        jaccard=exact.jaccard,
        essay_in_source=exact.left_in_right,
        source_in_essay=exact.right_in_left,
        estimate=agreeing / SLOTS,
        estimate_error=standard_error(exact.jaccard),
        agreeing_slots=agreeing,
        slots=SLOTS,
        agreeing_bands=len(np.intersect1d(document_keys(left), document_keys(right))),
        bands=BANDS,
        simhash_distance=bits,
        simhash_bits=BITS,
        likeness=likeness,
    )
