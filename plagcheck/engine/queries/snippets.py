"""Judges a search result by its snippet, so that few pages need to be downloaded."""

import numpy as np

from plagcheck.engine.arrays import Hashes, Mask
from plagcheck.engine.queries.plan import Query
from plagcheck.engine.queries.terms import LEAST_SURPRISE, Terms
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import tokenize

MARGIN_TOKENS = 15  # a snippet may show what stands just outside the query's window


def promise(terms: Terms, query: Query, snippet: str) -> float:
    """Roughly, how many telling words and pairs of words the snippet shares with the window."""
    near = slice(max(query.first - MARGIN_TOKENS, 0), query.last + MARGIN_TOKENS)
    essay, theirs = terms.essay, tokenize(snippet).stems
    ours, sizes = essay.stems[near], essay.sizes[near]
    telling = terms.surprise[near] >= LEAST_SURPRISE
    pairs = shingles(ours, 2)
    words = _firsts(ours) & telling & np.isin(ours, theirs)
    paired = _firsts(pairs) & (telling[:-1] | telling[1:]) & np.isin(pairs, shingles(theirs, 2))
    return float(sizes[words].sum() + sizes[1:][paired].sum())


def _firsts(hashes: Hashes) -> Mask:
    firsts = np.zeros(len(hashes), np.bool_)
    firsts[np.unique(hashes, return_index=True)[1]] = True
    return firsts
