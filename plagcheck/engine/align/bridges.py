"""Cuts a chain where it only bridges writing that has nothing to do with the source.

Two texts on one topic share a word every line or so, and such finds nearly pay for the steps
between them. That is enough to carry a chain from one real copy to the next, or on past its end.
So sentences that share far less than the copy beside them must stand on their own evidence.
"""

from bisect import bisect_right
from itertools import groupby
from typing import NamedTuple

from plagcheck.engine.align.chains import Link
from plagcheck.engine.align.profile import Profile
from plagcheck.engine.arrays import Weights

# A sentence is thin if it shares less than this part of what the passage's close copies do.
THIN = 0.35
# A close copy shares at least this part of its words. With fewer than CLOSE_WORDS of them, the
# passage is a loose one throughout, such as a summary, and has no thin parts.
CLOSE = 0.75
CLOSE_WORDS = 20
# Thin sentences stay if they share this part of their words, and earn this many nats and this
# many more for each word...
OWN_SHARE = 0.15
OWN_NATS = 2.0
OWN_NATS_PER_WORD = 0.12
# ...or if they are a remark of fewer words than this, put into the copy's paragraph.
REMARK_WORDS = 20


class _Sentence(NamedTuple):
    first: int
    last: int
    words: float
    shared: float
    nats: float
    """Less the cost of the steps to its links."""


def without_bridges(links: list[Link], essay: Profile, words_before: Weights) -> list[list[Link]]:
    sentences = _sentences(links, essay, words_before)
    close = [s for s in sentences if s.shared >= CLOSE * s.words]
    close_words = sum(s.words for s in close)
    if len(close) == len(sentences) or close_words < CLOSE_WORDS:
        return [links]
    least = THIN * sum(s.shared for s in close) / close_words
    bridges: list[tuple[int, int]] = []
    for thin, some in groupby(sentences, lambda s: s.shared < least * s.words):
        run = list(some)
        if thin and _is_bridge(run, essay, run[0] is sentences[0] or run[-1] is sentences[-1]):
            bridges.append((run[0].first, run[-1].last))
    edges = [edge for bridge in bridges for edge in bridge]
    zones = groupby(links, lambda link: bisect_right(edges, link.here + link.length // 2))
    return [list(kept) for zone, kept in zones if zone % 2 == 0]


def _is_bridge(run: list[_Sentence], essay: Profile, at_an_end: bool) -> bool:
    words = sum(s.words for s in run)
    earned = sum(s.nats for s in run) >= OWN_NATS + OWN_NATS_PER_WORD * words
    if earned and sum(s.shared for s in run) >= OWN_SHARE * words:
        return False
    alone = {run[0].first, run[-1].last} <= essay.paragraphs
    return at_an_end or alone or words >= REMARK_WORDS


def _sentences(links: list[Link], essay: Profile, words_before: Weights) -> list[_Sentence]:
    """Those that the chain runs through, the first and last only as far as it does."""
    start, end = links[0].here, links[-1].end
    inner = essay.sentences[
        bisect_right(essay.sentences, start) : bisect_right(essay.sentences, end - 1)
    ]
    edges = [start, *inner, end]
    shared, nats = [0.0] * (len(edges) - 1), [0.0] * (len(edges) - 1)
    for link in links:
        number = bisect_right(edges, link.here) - 1
        while edges[number] < link.end:
            first, last = max(edges[number], link.here), min(edges[number + 1], link.end)
            shared[number] += words_before[last] - words_before[first]
            nats[number] += (link.nats - link.cost) * (last - first) / link.length
            number += 1
    counts = words_before[edges].tolist()
    return [
        _Sentence(edges[n], edges[n + 1], counts[n + 1] - counts[n], shared[n], nats[n])
        for n in range(len(shared))
    ]
