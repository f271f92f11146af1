"""Spreads a budget of queries over the whole of an essay."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plagcheck.engine.arrays import Indices
from plagcheck.engine.queries.terms import Term, Terms
from plagcheck.engine.text.sentences import sentence_starts

MOST_WORDS = 12  # of any query: a promise to students, not a tuned number
QUERIES_PER_1000_WORDS = 34  # more finds shorter and looser copies, at that cost to every paper
MOST_QUERIES = 200  # for one paper and provider; a thesis gets them further apart
FEWEST_QUERIES = 2
FEWEST_WORDS = 3  # fewer match too many pages to say anything
LONGEST_STRETCH = 60  # tokens from which one query is drawn
# Names and numbers outlast an edit. Where every word must be found, they count as this many
# powers of ten rarer: more prefers even a common name to a telling word.
NAME_WORTH = 2.0


@dataclass(frozen=True, slots=True)
class Style:
    """How to ask one kind of engine."""

    lengths: tuple[int, ...]
    """The words in a query; then in each further try, if the one before had no answer."""
    first_tries: float
    """The share of the budget that goes to first tries."""
    every_word: bool


ANY_WORD = Style((10,), 1.0, every_word=False)
# One word that the source lacks gives no answer, so a query keeps to a single sentence.
EVERY_WORD = Style((5, 3), 0.75, every_word=True)


@dataclass(frozen=True, slots=True)
class Query:
    first: int
    last: int
    """The tokens that it stands for; `last` is exclusive."""
    words: tuple[str, ...]
    attempt: int

    @property
    def text(self) -> str:
        return " ".join(self.words)


def budget(terms: Terms) -> int:
    words = terms.essay.sizes[terms.searched].sum()
    return int(np.clip(words * QUERIES_PER_1000_WORDS // 1000, FEWEST_QUERIES, MOST_QUERIES))


def plan(terms: Terms, style: Style) -> list[Query]:
    """First tries, then second tries. Each in an order whose every beginning spans the essay."""
    starts = sentence_starts(terms.essay)
    windows = _windows(terms, starts, math.ceil(budget(terms) * style.first_tries))
    ranked = [
        (first, last, _ranked(terms, starts, first, last, style))
        for first, last in _spread(windows)
    ]
    queries = [
        Query(first, last, _in_order(best[: min(length, MOST_WORDS)]), attempt)
        for attempt, length in enumerate(style.lengths)
        for first, last, best in ranked
        if len(best) >= FEWEST_WORDS
    ]
    firsts = {query.words: query for query in reversed(queries)}
    return [query for query in queries if firsts[query.words] is query]


def _windows(terms: Terms, starts: Indices, count: int) -> list[tuple[int, int]]:
    """About equal in searched words. Copies begin and end with sentences, so windows do too."""
    before = np.append(0, (terms.essay.sizes * terms.searched).cumsum())
    step = before[-1] / count
    even = np.arange(1, count) * step
    nearest = starts[np.abs(before[starts][None, :] - even[:, None]).argmin(axis=1)]
    cuts = np.where(np.abs(before[nearest] - even) < step / 2, nearest, before.searchsorted(even))
    return list(pairwise(np.unique([0, *cuts, len(terms.essay)]).tolist()))


def _spread(windows: list[tuple[int, int]]) -> list[tuple[int, int]]:
    order = sorted(range(len(windows)), key=lambda number: f"{number:016b}"[::-1])
    return [windows[number] for number in order]


def _ranked(terms: Terms, starts: Indices, first: int, last: int, style: Style) -> list[Term]:
    """The most telling terms of a window, the best first."""
    length = style.lengths[0]
    inner = starts[(starts > first) & (starts < last)].tolist()
    if not style.every_word:
        # A long window is asked about by a stretch of it: no page has words from all over it.
        inner = list(range(first + LONGEST_STRETCH, last - LONGEST_STRETCH // 2, LONGEST_STRETCH))
    stretches = [
        sorted(terms.within(*bounds), key=lambda term: -_worth(term, style))[:length]
        for bounds in pairwise([first, *inner, last])
    ]
    return max(stretches, key=lambda best: sum(_worth(term, style) for term in best))


def _worth(term: Term, style: Style) -> float:
    if not style.every_word:
        return term.surprise
    if not term.spelling.islower():
        return term.surprise + NAME_WORTH
    return term.surprise if term.listed else 0.0  # it may be a slip of the pen


def _in_order(chosen: list[Term]) -> tuple[str, ...]:
    """In lower case, since engines take words in capitals for operators."""
    return tuple(term.spelling.lower() for term in sorted(chosen, key=lambda term: term.token))
