"""An essay's language, and how rare each word is in it. Words are looked up by their hashes, so
look-alike letters and invisible characters mislead neither."""

from functools import cache, lru_cache

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights
from plagcheck.engine.text import word_lists

DEFAULT_LANGUAGE = "en"
# A language is told by its words down to one in 3,000. More reads longer lists at every start.
_TELLING_BUCKETS = 350
# An essay with a smaller share of any language's common words is in one that has no list.
_LEAST_TELLING_SHARE = 0.1
# Rarity is known down to one word in ten million. More tells names from slips, and costs memory.
_KNOWN_BUCKETS = 700
_UNKNOWN = 10 ** (-_KNOWN_BUCKETS / 100)


class Vocabulary:
    def __init__(self, language: str, buckets: int) -> None:
        self._words, shares = word_lists.word_list(language, buckets)
        # Of words that fold alike, the first is the commonest.
        self._hashes, self._firsts = np.unique(self._words.hashes, return_index=True)
        self._shares = shares[self._firsts]

    def share(self, hashes: Hashes) -> Weights:
        """Of running text; 0 for a word that is not listed."""
        places, known = self._find(hashes)
        return np.where(known, self._shares[places], 0.0)

    def surprise(self, hashes: Hashes) -> Weights:
        """In powers of ten: about 1.3 for "the", and 7 for a word that is not listed."""
        return -np.log10(np.maximum(self.share(hashes), _UNKNOWN))

    def spelling(self, word_hash: int) -> str | None:
        [place], [known] = self._find(np.array([word_hash], np.uint64))
        token = self._firsts[place]
        words = self._words
        return words.text[words.starts[token] : words.ends[token]] if known else None

    def _find(self, hashes: Hashes) -> tuple[Indices, Mask]:
        places = np.minimum(self._hashes.searchsorted(hashes), len(self._hashes) - 1)
        return places, self._hashes[places] == hashes


@lru_cache(maxsize=3)
def vocabulary(language: str) -> Vocabulary:
    return Vocabulary(language, _KNOWN_BUCKETS)


def language_of(hashes: Hashes) -> str:
    """wordfreq's code for the language under which these words are the likeliest."""
    least = 10 ** (-_TELLING_BUCKETS / 100)
    shares = {code: words.share(hashes) for code, words in _common_words().items()}
    best = max(shares, key=lambda code: np.log1p(shares[code] / least).sum())
    telling = np.count_nonzero(shares[best]) > _LEAST_TELLING_SHARE * len(hashes)
    return best if telling else DEFAULT_LANGUAGE


@cache
def _common_words() -> dict[str, Vocabulary]:
    return {code: Vocabulary(code, _TELLING_BUCKETS) for code in word_lists.languages()}
