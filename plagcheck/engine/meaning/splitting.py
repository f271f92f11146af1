"""Cuts a text into the pieces that get a vector each: sentences, evened out in length."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import regex

from plagcheck.engine.arrays import Indices, Weights
from plagcheck.engine.text.lookalikes import AMONG_LATIN, BLANKS, LATIN_TWIN, NO_WIDTH
from plagcheck.engine.text.sentences import sentence_starts
from plagcheck.engine.text.tokens import Tokens

# A shorter sentence joins its neighbour: it would mean the same as thousands of others.
SHORT_WORDS = 8
# A paragraph with fewer words is a name, a date or a heading, and gets no vector.
FEWEST_WORDS = 5
# A longer sentence is cut, since the model reads only so far and a mean of many ideas is none.
LONG_WORDS = 60

# A line of 45 to 130 characters may have been wrapped, so its end is not a paragraph's.
_PARAGRAPH_END = re.compile(r"^(?:[^\n]{0,44}|[^\n]{131,})\n", re.MULTILINE)
_UNSPACED_STOP = re.compile(r"(?<=[a-z]{2})[.!?](?=[A-Z][a-z])|[.!?]“\s")
_ABBREVIATION = re.compile(r"\b(?:[A-ZА-Я][a-zа-я]?|Mrs|Prof|\d\d?|e\.g|i\.e|vs)(?=\. )")
_CLAUSE_END = re.compile(r"[,;:，、；،]")

_BLANK = re.compile(f"[{''.join(BLANKS)}]")
_INVISIBLE = regex.compile(rf"[\p{{Cf}}{''.join(NO_WIDTH)}]")
# The dotless i is a letter of Turkish.
_TWINS = {twin: latin for twin, latin in (LATIN_TWIN | AMONG_LATIN).items() if twin != "ı"}
_TO_LATIN = str.maketrans({t.upper(): latin.upper() for t, latin in _TWINS.items()} | _TWINS)
_LATIN = regex.compile(r"\p{Latin}")
_OTHER_LETTER = regex.compile(r"[^\P{L}\p{Latin}]")


def split(tokens: Tokens) -> Indices:
    """A row for each sentence: its first token, and the one after its last."""
    words_before = np.concatenate(([0.0], tokens.sizes.cumsum()))
    stops = np.union1d(sentence_starts(tokens), _after(_UNSPACED_STOP, tokens))
    stops = np.setdiff1d(stops, _after(_ABBREVIATION, tokens))
    clauses = _after(_CLAUSE_END, tokens)
    spans = []
    for first, last in pairwise(np.union1d(_after(_PARAGRAPH_END, tokens), [0, len(tokens)])):
        if words_before[last] - words_before[first] >= FEWEST_WORDS:
            inner = stops[stops.searchsorted(first, "right") : stops.searchsorted(last)]
            for sentence in pairwise(_long_enough(first, inner, last, words_before)):
                spans += _short_enough(*sentence, clauses, words_before)
    return np.array(spans, np.int64).reshape(-1, 2)


def wording(tokens: Tokens, spans: Indices) -> list[str]:
    """What the model reads of each sentence: its words, with the mark that ends them."""
    text = tokens.text
    edges = zip(tokens.starts[spans[:, 0]], tokens.ends[spans[:, 1] - 1], strict=True)
    return [_undisguised(text[start : end + 1]) for start, end in edges]


def _undisguised(sentence: str) -> str:
    """What would hide a copy from the word aligner must not hide it from the model either."""
    if not sentence.isascii():
        sentence = _INVISIBLE.sub("", _BLANK.sub(" ", sentence))
        latin = sentence.translate(_TO_LATIN)
        if _LATIN.search(sentence) and not _OTHER_LETTER.search(latin):
            sentence = latin
    return " ".join((sentence.capitalize() if sentence.isupper() else sentence).split())


def _after(pattern: re.Pattern[str], tokens: Tokens) -> Indices:
    """The token that follows each match."""
    return tokens.starts.searchsorted([found.end() for found in pattern.finditer(tokens.text)])


def _long_enough(first: int, stops: Indices, last: int, words_before: Weights) -> Iterator[int]:
    yield first
    for stop in stops.tolist():
        before, after = words_before[[stop, last]] - words_before[[first, stop]]
        if min(before, after) >= SHORT_WORDS:
            yield stop
            first = stop
    yield last


def _short_enough(
    first: int, last: int, clauses: Indices, words_before: Weights
) -> list[tuple[int, int]]:
    if words_before[last] - words_before[first] <= LONG_WORDS:
        return [(first, last)]
    cut, leeway = (first + last) // 2, (last - first) // 4
    near = clauses[clauses.searchsorted(cut - leeway) : clauses.searchsorted(cut + leeway)]
    if len(near):
        cut = int(near[np.abs(near - cut).argmin()])
    return [
        *_short_enough(first, cut, clauses, words_before),
        *_short_enough(cut, last, clauses, words_before),
    ]
