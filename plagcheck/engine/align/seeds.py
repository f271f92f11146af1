"""Stage 1: every place where a word or phrase of the essay stands in the source."""

from dataclasses import dataclass

import numpy as np

from plagcheck.engine.align.profile import Profile, Seeds
from plagcheck.engine.arrays import Indices, Mask, ranges

# A short seed that a text has more often than this is dropped, which keeps the work linear.
MOST_IN_SOURCE = 3
MOST_IN_ESSAY = 8
# What lies inside a stretch of this length needs no other explanation.
SHADOW_TOKENS = 5


@dataclass(frozen=True, slots=True, eq=False)
class Stretches:
    """Runs of tokens with the same stems in both texts: where they begin, and how long they are."""

    here: Indices
    there: Indices
    lengths: Indices

    def __len__(self) -> int:
        return len(self.here)

    def take(self, chosen: Indices | Mask | slice) -> "Stretches":
        return Stretches(self.here[chosen], self.there[chosen], self.lengths[chosen])


def shared_stretches(essay: Profile, source: Profile) -> Stretches:
    """In the essay's order. They may overlap."""
    found = zip(
        _rare(essay.short_seeds, source.short_seeds),
        _in_turn(essay.long_seeds, source.long_seeds),
        strict=True,
    )
    seeds = Stretches(*(np.concatenate(pair, dtype=np.int64) for pair in found))
    return _without_shadowed(_join(seeds)) if len(seeds) else seeds


def _shared(essay: Seeds, source: Seeds) -> tuple[Indices, Indices]:
    """Where the keys that both have stand among each one's distinct keys."""
    if len(essay.keys) > len(source.keys):
        return _shared(source, essay)[::-1]  # so the cost is that of the shorter text
    theirs = source.keys.searchsorted(essay.keys)
    ours = (source.keys.take(theirs, mode="clip") == essay.keys).nonzero()[0]
    return ours, theirs[ours]


def _rare(essay: Seeds, source: Seeds) -> tuple[Indices, Indices, Indices]:
    """Pairs every occurrence here with every one there."""
    ours, theirs = _shared(essay, source)
    times_here, times_there = essay.counts[ours], source.counts[theirs]
    pairs = times_here * ((times_here <= MOST_IN_ESSAY) & (times_there <= MOST_IN_SOURCE))
    pairs *= times_there
    key = np.arange(len(pairs)).repeat(pairs)
    nth_here, nth_there = np.divmod(np.arange(len(key)) - key.searchsorted(key), times_there[key])
    here, there = essay.firsts[ours[key]] + nth_here, source.firsts[theirs[key]] + nth_there
    return essay.places[here], source.places[there], essay.lengths[here]


def _in_turn(essay: Seeds, source: Seeds) -> tuple[Indices, Indices, Indices]:
    """Pairs the nth occurrence here with the nth there, so no long seed is ever dropped."""
    ours, theirs = _shared(essay, source)
    if not len(ours):
        return ours, ours, ours
    here = ranges(essay.firsts[ours], essay.counts[ours])
    turns = here - essay.firsts[ours].repeat(essay.counts[ours])
    theirs = theirs.repeat(essay.counts[ours])
    there = source.firsts[theirs] + turns % source.counts[theirs]
    return essay.places[here], source.places[there], essay.lengths[here]


def _join(seeds: Stretches) -> Stretches:
    """Seeds that touch on one diagonal become one stretch."""
    line = ((seeds.there - seeds.here) << 31) + seeds.here  # the diagonals, laid end to end
    order = line.argsort()
    line, seeds = line[order], seeds.take(order)
    reach = np.maximum.accumulate(line + seeds.lengths)
    firsts = np.concatenate(([True], line[1:] > reach[:-1])).nonzero()[0]
    lengths = np.maximum.reduceat(reach, firsts) - line[firsts]
    joined = Stretches(seeds.here[firsts], seeds.there[firsts], lengths)
    return joined.take(((joined.here << 31) - lengths).argsort(kind="stable"))


def _without_shadowed(stretches: Stretches) -> Stretches:
    """Drops the stretches that lie wholly inside a longer one in the essay."""
    ends = stretches.here + stretches.lengths
    shadow = np.maximum.accumulate(np.where(stretches.lengths >= SHADOW_TOKENS, ends, 0))
    shadow = np.concatenate(([0], shadow[:-1]))
    return stretches.take(ends > shadow)
