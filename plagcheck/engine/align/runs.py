"""Stage 5: which words inside a passage are the same, so that a page can show the edits."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np

from plagcheck.engine.align.chains import Link
from plagcheck.engine.arrays import ranges
from plagcheck.engine.passages import Run, Shift
from plagcheck.engine.text.tokens import Tokens

# Between two links, small words are matched too if the source's side is at most this long.
LONGEST_FILL = 30

_Block = tuple[int, int, int]  # here, there, length


def shared_runs(
    links: list[Link], essay: Tokens, source: Tokens
) -> tuple[tuple[Run, ...], tuple[Shift, ...]]:
    blocks = [block for link in links for block in _identical(link, essay, source)]
    for before, after in pairwise(links):
        blocks += _between(before, after, essay, source)
    joined: list[_Block] = []
    for here, there, length in sorted(blocks):
        if joined and here - joined[-1][0] == there - joined[-1][1] == joined[-1][2]:
            here, there, earlier = joined.pop()
            length += earlier
        joined.append((here, there, length))
    runs = tuple(
        Run(*offsets(essay, here, here + length), *offsets(source, there, there + length))
        for here, there, length in joined
    )
    return runs, _shifts(joined, essay, source) if joined else ()


def _shifts(blocks: list[_Block], essay: Tokens, source: Tokens) -> tuple[Shift, ...]:
    firsts, source_firsts, lengths = np.array(blocks).T
    here, there = ranges(firsts, lengths), ranges(source_firsts, lengths)
    starts = essay.starts[here]
    rows = np.column_stack(
        (starts, source.starts[there] - starts, source.ends[there] - essay.ends[here])
    )
    changes = np.append(True, (rows[1:, 1:] != rows[:-1, 1:]).any(axis=1))
    return tuple(Shift(*row) for row in rows[changes].tolist())


def _identical(link: Link, essay: Tokens, source: Tokens) -> Iterator[_Block]:
    """A link's words share their stems; these share their endings too."""
    ours = essay.hashes[link.here : link.end]
    different = np.flatnonzero(ours != source.hashes[link.there : link.there + link.length])
    for before, after in pairwise([-1, *different.tolist(), link.length]):
        if after - before > 1:
            yield link.here + before + 1, link.there + before + 1, after - before - 1


def _between(before: Link, after: Link, essay: Tokens, source: Tokens) -> list[_Block]:
    there = before.there + before.length
    if before.end == after.here or not 0 < after.there - there <= LONGEST_FILL:
        return []
    ours, theirs = essay.hashes[before.end : after.here], source.hashes[there : after.there]
    blocks = SequenceMatcher(None, ours.tolist(), theirs.tolist(), False).get_matching_blocks()
    return [(before.end + a, there + b, size) for a, b, size in blocks if size]


def offsets(tokens: Tokens, first: int, last: int) -> tuple[int, int]:
    return int(tokens.starts[first]), int(tokens.ends[last - 1])
