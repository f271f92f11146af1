"""Strings pairs of sentences together, in the order of both texts.

One likely sentence is what any classmate has. Several in a row, each beside the next of the
source, are not. Both texts are treated alike, so a chain holds for the report of either.
"""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from plagcheck.engine.align.runs import offsets
from plagcheck.engine.meaning.evidence import REWORDED, THOROUGH, TRANSLATED, Weights, evidence
from plagcheck.engine.meaning.languages import known
from plagcheck.engine.meaning.pairs import Candidate, candidates
from plagcheck.engine.meaning.sentences import Sentences

WEAKEST_CHAIN = 3.0  # in points; even this counts only beside stronger evidence
WEAKEST_PAIR = -2.0  # may still bridge two strong ones
MOST_SKIPPED = 2  # sentences in a row, of either text


class Pair(NamedTuple):
    """Sentences that say the same. Offsets count code points."""

    start: int
    end: int
    source_start: int
    source_end: int
    language: str
    source_language: str
    points: float
    cost: float = 0.0
    """Of getting here from the pair before."""

    def mirrored(self) -> "Pair":
        here, there = (self.start, self.end), (self.source_start, self.source_end)
        return Pair(*there, *here, self.source_language, self.language, self.points, self.cost)


Chain = list[Pair]


class _Link(NamedTuple):
    total: float
    pair: Pair
    before: "_Link | None" = None


def worth(chain: Chain) -> float:
    return sum(pair.points - pair.cost for pair in chain) + chain[0].cost


def mirrored(found: Iterable[Chain]) -> list[Chain]:
    """As the source's own report has them."""
    return [[pair.mirrored() for pair in chain] for chain in found]


def chains(essay: Sentences, source: Sentences) -> list[Chain]:
    """They share no sentence of the essay."""
    near = list(candidates(essay, source))
    links = [link for same in (REWORDED, THOROUGH) for link in _links(near, essay, source, same)]
    return _best(links, len(essay.tokens.text))


def _links(
    near: list[Candidate], essay: Sentences, source: Sentences, in_one_language: Weights
) -> Iterable[_Link]:
    """The best chain that ends at each place."""
    ending: dict[tuple[int, int], _Link] = {}
    for found in near:
        ours = known(essay.languages[found.start]) or ""
        theirs = known(source.languages[found.source_start]) or ""
        weights = in_one_language if ours == theirs else TRANSLATED
        if (points := round(evidence(found, weights), 2)) < WEAKEST_PAIR:
            continue
        here = _place(essay, found.start, found.end)
        there = _place(source, found.source_start, found.source_end)
        pair = Pair(*here, *there, ours, theirs, points)
        options = [_Link(points, pair)]
        for skips in product(range(MOST_SKIPPED + 1), repeat=2):
            if before := ending.get((found.start - skips[0], found.source_start - skips[1])):
                cost = round(weights.skip * sum(skips), 2)
                total = before.total - cost + points
                options.append(_Link(total, pair._replace(cost=cost), before))
        if rival := ending.get((found.end, found.source_end)):
            options.append(rival)
        ending[found.end, found.source_end] = max(options, key=lambda link: link.total)
    return ending.values()


def _place(text: Sentences, first: int, last: int) -> tuple[int, int]:
    return offsets(text.tokens, text.spans[first, 0], text.spans[last - 1, 1])


def _best(links: Iterable[_Link], length: int) -> list[Chain]:
    """Each is followed back from its end, until it meets a better one."""
    found, taken = [], bytearray(length)
    for last in sorted(links, key=lambda link: -link.total):
        chain: Chain = []
        link: _Link | None = last
        while link and taken.find(1, link.pair.start, last.pair.end) < 0:
            chain.insert(0, link.pair)
            link = link.before
        while chain and chain[0].points < 0:
            del chain[0]
        if chain and worth(chain) >= WEAKEST_CHAIN:
            taken[chain[0].start : chain[-1].end] = b"\1" * (chain[-1].end - chain[0].start)
            found.append(chain)
    return sorted(found)
