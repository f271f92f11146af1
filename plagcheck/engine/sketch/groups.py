"""Groups of near-duplicates: candidates come from shared keys, and are verified exactly."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices
from plagcheck.engine.sketch.components import Components
from plagcheck.engine.sketch.sketches import ByMinHash, Method, Sketch
from plagcheck.engine.text.shingles import jaccard

# Candidates looked at together. After each lot, those that have joined the group are dropped, so
# a thousand copies of one text take a thousand comparisons and not half a million.
_LOT = 256


@dataclass(frozen=True, slots=True)
class Grouping:
    groups: list[list[int]]
    """Places in the input; the largest group first, and in each its representative."""
    candidates: int
    """The pairs whose signatures or SimHashes were compared."""
    verified: int
    """Those of them that were then compared exactly."""


def group(texts: Iterable[str], method: Method | None = None) -> Grouping:
    """Join the texts that `method` pairs, directly or through others."""
    method = method or ByMinHash()
    return group_sketches(method.sketches(texts), method)


def group_sketches(sketches: Sequence[Sketch], method: Method) -> Grouping:
    """`group`, for sketches that were made elsewhere. The longest text represents its group."""
    if not 0 < method.threshold <= 1:
        raise ValueError(f"The threshold must be above 0 and at most 1, not {method.threshold}.")
    search = _Search(sketches, method)
    usable = np.flatnonzero([bool(sketch.features) for sketch in sketches])
    for band, keys in enumerate(search.keys.T):
        for bucket in _buckets(keys[usable], usable):
            search.join_within(bucket, band)
    groups = [
        sorted(members, key=lambda member: -len(sketches[member].features))
        for members in search.components.groups()
    ]
    return Grouping(groups, search.candidates, search.verified)


def _buckets(keys: Hashes, owners: Indices) -> Iterator[Indices]:
    """The owners of each key that has several."""
    order = keys.argsort(kind="stable")
    keys, owners = keys[order], owners[order]
    repeats = np.concatenate(([False], keys[1:] == keys[:-1], [False]))
    edges = np.flatnonzero(repeats[1:] != repeats[:-1]).tolist()
    return (owners[first : last + 1] for first, last in list(pairwise(edges))[::2])


class _Search:
    def __init__(self, sketches: Sequence[Sketch], method: Method) -> None:
        self.sketches = sketches
        self.method = method
        self.summaries = method.summaries(b"".join(sketch.summary for sketch in sketches))
        self.keys = method.keys(self.summaries)
        self.components = Components()
        self.candidates = self.verified = 0

    def join_within(self, bucket: Indices, band: int) -> None:
        roots = [self.components.root(member) for member in bucket.tolist()]
        if len(set(roots)) == 1:
            return
        labels = np.array(roots)
        for place, member in enumerate(bucket.tolist()[1:], 1):
            waiting = np.arange(place)
            while len(waiting := waiting[labels[waiting] != labels[place]]):
                lot, waiting = waiting[:_LOT], waiting[_LOT:]
                for other in self._worth_verifying(member, bucket, lot, band):
                    if labels[other] != labels[place] and self._alike(member, bucket[other]):
                        self.components.join(member, int(bucket[other]))
                        labels[labels == labels[place]] = labels[other]

    def _worth_verifying(self, member: int, bucket: Indices, lot: Indices, band: int) -> Indices:
        met_before = (self.keys[bucket[lot], :band] == self.keys[member, :band]).any(axis=1)
        new: Indices = lot[~met_before]
        if not len(new):
            return new
        self.candidates += len(new)
        return new[self.method.plausible(self.summaries[member], self.summaries[bucket[new]])]

    def _alike(self, *pair: int) -> bool:
        self.verified += 1
        features = (np.frombuffer(self.sketches[member].features, np.uint64) for member in pair)
        return jaccard(*features) >= self.method.threshold
