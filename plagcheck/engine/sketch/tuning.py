"""Choosing bands and signature lengths (Leskovec, Rajaraman and Ullman, chapter 3)."""

import math
from dataclasses import dataclass

from plagcheck.engine.sketch.minhash import SLOTS

# The accepted chance of missing a pair that lies exactly at the threshold; above the threshold it
# falls quickly. A smaller chance takes shorter bands, which bring more candidates.
MISS = 0.01


@dataclass(frozen=True, slots=True)
class Banding:
    bands: int
    rows: int

    def miss(self, similarity: float) -> float:
        """The chance that two texts of this Jaccard similarity agree in no band."""
        return (1 - similarity**self.rows) ** self.bands


def banding(threshold: float, slots: int = SLOTS, miss: float = MISS) -> Banding:
    """The longest bands that keep within `miss` at the threshold; if none do, bands of one row."""
    _check_share("threshold", threshold)
    _check_share("chance of a miss", miss)
    if slots < 1:
        raise ValueError(f"A signature needs 1 slot or more, not {slots}.")
    choices = (Banding(slots // rows, rows) for rows in range(slots, 0, -1))
    return next((c for c in choices if c.miss(threshold) <= miss), Banding(slots, 1))


def slots_for(epsilon: float, delta: float) -> int:
    """The slots that keep an estimate within ±epsilon, except with chance delta (Hoeffding)."""
    _check_share("error", epsilon)
    _check_share("chance of a larger error", delta)
    return math.ceil(math.log(2 / delta) / (2 * epsilon**2))


def error_bound(slots: int, delta: float) -> float:
    """The epsilon for which `slots_for` gives these slots."""
    return math.sqrt(math.log(2 / delta) / (2 * slots))


def standard_error(similarity: float, slots: int = SLOTS) -> float:
    """Of MinHash's estimate for two texts of this Jaccard similarity."""
    return math.sqrt(similarity * (1 - similarity) / slots)


def _check_share(name: str, value: float) -> None:
    if not 0 < value <= 1:
        raise ValueError(f"The {name} must be above 0 and at most 1, not {value}.")
