"""Passage bands: MinHash over a sliding window (winnowing; Schleimer, Wilkerson, Aiken 2003).

Invariant: two texts that share a run of WINDOW_TOKENS tokens share a key. Each key is chosen
from what lies inside one window alone, so the text around a passage cannot change its keys.
"""

from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, scramble
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens, word_hashes

# The main keys are unordered triples of content words, which survive light editing. One of every
# TRIPLES neighbours is kept: more would shrink the index and miss more edited passages.
TRIPLES = 3
CONTENT_WORDS = TRIPLES + 2

# A triple with two of these is dropped: it would be among the commonest keys, and says nothing.
_FILLERS = np.sort(
    word_hashes(
        "about also because been being could does each even from have into just like make many "
        "more most much only other over people should some such than that their them then there "
        "these they things think this those very want were what when where which while will with "
        "would your"
    )
)

# In a window with no such key (short words, unspaced scripts), a plain shingle stands in.
WINDOW_TOKENS = 20
SHINGLE_TOKENS = 6

# Probes above this are left out: a triple with a high hash is seldom the least of its window.
_HIGHEST_PROBE = np.uint64(0.55 * 2**64)


@dataclass(frozen=True, slots=True, eq=False)
class PassageKeys:
    """Each key with the token that it begins at. A key may stand at several places."""

    keys: Hashes
    places: Indices


def passage_keys(tokens: Tokens) -> PassageKeys:
    """The keys that are stored.

    A letter-spaced text also has those of its letters, the only ones that release 1 stored for it.
    """
    words = _keys(tokens)
    if tokens.as_typed is None:
        return words
    letters = _keys(tokens.as_typed)
    further = ~np.isin(letters.keys, words.keys)
    places = tokens.starts.searchsorted(tokens.as_typed.starts[letters.places], "right") - 1
    return PassageKeys(
        np.concatenate((words.keys, letters.keys[further])),
        np.concatenate((words.places, places[further])),
    )


def _keys(tokens: Tokens) -> PassageKeys:
    content, stems, fillers = _content(tokens)
    triples = scramble(stems[:-2] + stems[1:-1] + stems[2:])
    least = _window_minima(triples, np.arange(len(triples) - TRIPLES + 1), TRIPLES)
    keyed = ((fillers[:-2] + fillers[1:-1] + fillers[2:])[least] < 2).nonzero()[0]
    chosen = _without_repeats(least[keyed])
    keys, places = triples[chosen], content[chosen]

    # For each window of tokens, where the first keyed group of content words within reach ends.
    windows = np.arange(len(tokens) - WINDOW_TOKENS + 1)
    ends = np.append(content[keyed + CONTENT_WORDS - 1], len(tokens))
    bare = windows[ends[content[keyed].searchsorted(windows)] >= windows + WINDOW_TOKENS]
    if not len(bare):
        return PassageKeys(keys, places)
    plain = scramble(shingles(tokens.hashes, SHINGLE_TOKENS))
    fallbacks = _without_repeats(_window_minima(plain, bare, WINDOW_TOKENS - SHINGLE_TOKENS + 1))
    return PassageKeys(
        np.concatenate((keys, plain[fallbacks])), np.concatenate((places, fallbacks))
    )


def probes(tokens: Tokens) -> PassageKeys:
    """Further keys that a source would have stored, had this text been edited from it.

    They are the triples that lost their window here, and those that skip a word. They cost
    look-ups but no space.
    """
    content, stems, fillers = _content(tokens)
    keys, places = [], []
    for second, third in ((1, 2), (1, 3), (2, 3)):
        triples = scramble(stems[:-third] + stems[second : second - third] + stems[third:])
        filled = fillers[:-third] + fillers[second : second - third] + fillers[third:]
        likely = (triples <= _HIGHEST_PROBE) & (filled < 2)
        keys.append(triples[likely])
        places.append(content[:-third][likely])
    return PassageKeys(np.concatenate(keys), np.concatenate(places))


def _content(tokens: Tokens) -> tuple[Indices, Hashes, Indices]:
    """The content words' places and stems, and 1 for each that is a filler."""
    content = tokens.content.nonzero()[0]
    words = tokens.hashes[content]
    fillers = _FILLERS.take(_FILLERS.searchsorted(words), mode="clip") == words
    return content, tokens.stems[content], fillers.astype(np.int64)


def _window_minima(values: Hashes, starts: Indices, width: int) -> Indices:
    """Where the first least value of each window stands. The places never decrease."""
    offsets: Indices = values[starts[:, None] + np.arange(width)].argmin(axis=1)
    return starts + offsets


def _without_repeats(places: Indices) -> Indices:
    is_new = np.ones(len(places), np.bool_)
    is_new[1:] = places[1:] != places[:-1]
    return places[is_new]
