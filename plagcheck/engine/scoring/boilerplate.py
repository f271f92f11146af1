"""Finds the text that most of a class has, such as a declaration or the question."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, Mask, distinct, ranges
from plagcheck.engine.scoring.regions import TEMPLATE_TOKENS, Parts
from plagcheck.engine.text.sentences import sentence_starts
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens, tokenize

FEWEST_AUTHORS = 8  # fewer could be a ring of copiers, even in a small class
# A shorter stretch must be whole sentences, or it is one of the topic's stock phrases.
FEWEST_WORDS = 12
# A paper with a larger share of common text has no answer of its own around it. It is a copy, and
# has no say in what is boilerplate.
MOST_OF_A_PAPER = 0.8
# Words that a class quotes properly are no boilerplate for the one who leaves off the marks.
_NO_SAY = ("quotation", "bibliography", "template")


@dataclass(frozen=True, slots=True)
class Common:
    text: str
    authors: int


class _Paper:
    def __init__(self, author: Hashable, parts: Parts) -> None:
        self.author, self.essay = author, parts.essay
        self.answer = ~self.essay.inside(parts.regions)
        unsaid = self.essay.inside(r for r in parts.regions if r.reason in _NO_SAY)
        phrases = shingles(self.essay.stems, TEMPLATE_TOKENS)
        before = np.concatenate(([0], unsaid.cumsum()))
        self.places = np.flatnonzero(before[TEMPLATE_TOKENS:] == before[:-TEMPLATE_TOKENS])
        self.phrases = phrases[self.places]

    def having(self, common: Hashes) -> Mask:
        """The tokens of its answer that lie in these phrases."""
        starts = self.places[np.isin(self.phrases, common)]
        inside = np.zeros(len(self.essay), np.bool_)
        inside[ranges(starts, np.full(len(starts), TEMPLATE_TOKENS))] = True
        return inside & self.answer

    def stretches(self, common: Hashes) -> Iterator[str]:
        essay = self.essay
        edges = np.flatnonzero(np.diff(self.having(common), prepend=False, append=False))
        sentences = {*sentence_starts(essay).tolist(), len(essay)} if len(edges) else set()
        for first, last in edges.reshape(-1, 2).tolist():
            start, end = int(essay.starts[first]), int(essay.ends[last - 1])
            begins = first in sentences or essay.text[start - 1] == "\n"
            ends = last in sentences or "\n" in essay.text[end : essay.starts[last]]
            if (begins and ends) or essay.sizes[first:last].sum() >= FEWEST_WORDS:
                stop = essay.text[end : end + 1]
                yield essay.text[start:end] + (stop if stop in ".?!。？" else "")


def boilerplate(papers: Iterable[tuple[Hashable, Parts]]) -> list[Common]:
    """`papers` are given with their authors. The wording is that of the first that has it."""
    everyone = [_Paper(*paper) for paper in papers]
    common, _ = _shared_by_most((p.author, p.phrases) for p in everyone)
    if not len(common):
        return []
    answering = [p for p in everyone if p.having(common).sum() <= MOST_OF_A_PAPER * p.answer.sum()]
    common, authors = _shared_by_most((p.author, p.phrases) for p in answering)
    found, listed = [], np.zeros(len(common), np.bool_)
    for paper in answering:
        for text in paper.stretches(common):
            own = np.isin(common, phrases_of(text))
            if (own & ~listed).sum() > (own & listed).sum():
                listed |= own
                found.append(Common(text, int(np.median(authors[own]))))
    return found


def any_common(papers: Iterable[tuple[Hashable, Tokens]]) -> bool:
    """False if there can be no boilerplate, which is known without finding the papers' parts."""
    phrases = ((author, shingles(essay.stems, TEMPLATE_TOKENS)) for author, essay in papers)
    return bool(len(_shared_by_most(phrases)[0]))


def phrases_of(text: str) -> Hashes:
    return distinct(shingles(tokenize(text).stems, TEMPLATE_TOKENS))


def _shared_by_most(papers: Iterable[tuple[Hashable, Hashes]]) -> tuple[Hashes, Indices]:
    by_author = defaultdict(list)
    for author, some in papers:
        by_author[author].append(some)
    once_each = [distinct(np.concatenate(phrases)) for phrases in by_author.values()]
    everything = np.concatenate([np.empty(0, np.uint64), *once_each])
    phrases, authors = np.unique(everything, return_counts=True)
    most = (authors >= FEWEST_AUTHORS) & (2 * authors > len(by_author))
    return phrases[most], authors[most]
