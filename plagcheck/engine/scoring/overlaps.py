"""Settles where a passage found by words and one found by meaning lie on top of each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from plagcheck.engine.passages import Passage, Run
from plagcheck.engine.text.tokens import Tokens

# A pair of sentences is left to the shared wording that takes up this much of either.
WORDED_SHARE = 0.5
FEWEST_WORDS = 8  # of what is left of a passage found by meaning


def without_overlaps(essay: Tokens, passages: Sequence[Passage]) -> list[Passage]:
    """One source's passages in order. Shared wording holds, unless it is not scored itself."""
    by_words = [passage for passage in passages if not passage.by_meaning]
    firm = [passage for passage in by_words if not (passage.excluded and passage.has_prose)]
    by_meaning = [
        piece
        for passage in passages
        if passage.by_meaning
        for piece in _around(passage, by_words if passage.excluded else firm, essay)
    ]
    if not by_meaning:
        return by_words
    clear = [p for p in by_words if not any(_overlap(p, piece) for piece in by_meaning)]
    return sorted(clear + by_meaning, key=lambda passage: passage.start)


def _overlap(one: Passage, other: Passage) -> bool:
    return one.start < other.end and other.start < one.end


def _around(passage: Passage, others: Sequence[Passage], essay: Tokens) -> Iterator[Passage]:
    others = [other for other in others if _overlap(other, passage)]
    rest = replace(passage, pairs=tuple(p for p in passage.pairs if not _is_worded(p, others)))
    taken, span = essay.inside(others), essay.within(passage.start, passage.end)
    for is_taken, group in groupby(range(span.start, span.stop), taken.__getitem__):
        tokens = np.array(list(group))
        start, end = int(essay.starts[tokens[0]]), int(essay.ends[tokens[-1]])
        if not is_taken and (piece := rest.sentences_within(start, end)):
            words = round(essay.sizes[essay.within(piece.start, piece.end)].sum())
            if words >= FEWEST_WORDS:
                yield replace(piece, words=words)


def _is_worded(pair: Run, others: Sequence[Passage]) -> bool:
    ours = sum(max(min(pair.end, p.end) - max(pair.start, p.start), 0) for p in others)
    theirs = sum(
        max(min(pair.source_end, p.source_end) - max(pair.source_start, p.source_start), 0)
        for p in others
        if p.start < pair.end and pair.start < p.end
    )
    shares = ours / (pair.end - pair.start), theirs / (pair.source_end - pair.source_start)
    return max(shares) >= WORDED_SHARE
