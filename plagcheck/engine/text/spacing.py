"""Finds words that are typed with a space, or any other mark, a f t e r  e a c h  l e t t e r."""

from collections import Counter
from itertools import pairwise

import numpy as np

from plagcheck.engine.arrays import Indices, Mask

# These trade a short disguised phrase against initials, lists of answers and algebra.
FEWEST_LETTERS = 12
_FEWEST_WORDS = 3
_FEWEST_DIFFERENT = 5
_MEAN_LETTERS = (2.5, 15)  # of the words that come out
_MOST_DIGITS = 0.3
# Spaces too thin to notice are never honest between letters, so one word of them is enough.
_THIN_SPACES = frozenset("\u2006\u2009\u200a\u202f\u205f")
_FEWEST_THIN_LETTERS = 3


def inner_gaps(text: str, starts: Indices, ends: Indices, single: Mask) -> list[int]:
    """The tokens that are of one word with the next. `single` says which are one letter long."""
    least = FEWEST_LETTERS
    if not text.isascii() and any(space in text for space in _THIN_SPACES):
        least = _FEWEST_THIN_LETTERS
    if np.count_nonzero(single) < least:
        return []
    runs = np.diff(single, prepend=False, append=False).nonzero()[0].reshape(-1, 2)
    joined = []
    for first, last in runs[runs[:, 1] - runs[:, 0] >= least].tolist():
        places = list(zip(starts[first:last].tolist(), ends[first:last].tolist(), strict=True))
        gaps = [text[end:start] for (_, end), (start, _) in pairwise(places)]
        inner = _between_letters([text[start:end] for start, end in places], gaps)
        joined += [token for token, gap in enumerate(gaps, first) if gap in inner]
    return joined


def _between_letters(letters: list[str], gaps: list[str]) -> frozenset[str]:
    """Most gaps lie inside words. Those between words are wider, or of another kind."""
    if sum(map(str.isdigit, letters)) > _MOST_DIGITS * len(letters):
        return frozenset()
    [(usual, count)] = Counter(gaps).most_common(1)
    words, (shortest, longest) = len(letters) - count, _MEAN_LETTERS
    if (
        len(letters) >= FEWEST_LETTERS
        and len(set(letters)) >= _FEWEST_DIFFERENT
        and words >= _FEWEST_WORDS
        and shortest <= len(letters) / words <= longest
        and not {"\n", ","}.intersection(usual)
    ):
        return _THIN_SPACES | {usual}
    return _THIN_SPACES
