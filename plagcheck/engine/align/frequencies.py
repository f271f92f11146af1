"""How common a word is in everyday language, from wordfreq's lists (Speer, 2022).

All languages share one table, in which a stem has the frequency of the language that uses it
most. So no language need be detected, and a doubt counts in the student's favour.
"""

from functools import cache

import numpy as np

from plagcheck.engine.arrays import Hashes, Weights
from plagcheck.engine.text import word_lists

_BUCKETS = 470  # these many hold a language's 4,000 or so commonest words


def frequency(stems: Hashes) -> Weights:
    """Each stem's share of running text, or 0 if it is not a common one."""
    known, shares = _table()
    places = np.minimum(known.searchsorted(stems), len(known) - 1)
    return np.where(known[places] == stems, shares[places], 0.0)


@cache
def _table() -> tuple[Hashes, Weights]:
    languages = [_language(code) for code in word_lists.languages()]
    stems, shares = map(np.concatenate, zip(*languages, strict=True))
    commonest_first = np.argsort(-shares, kind="stable")
    known, firsts = np.unique(stems[commonest_first], return_index=True)
    return known, shares[commonest_first][firsts]


def _language(code: str) -> tuple[Hashes, Weights]:
    tokens, shares = word_lists.word_list(code, _BUCKETS)
    stems, which = np.unique(tokens.stems, return_inverse=True)
    return stems, np.bincount(which, shares).astype(np.float64)
