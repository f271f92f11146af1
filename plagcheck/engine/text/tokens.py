"""A text as arrays of word hashes, with offsets into the original."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Protocol

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights, ranges, scramble
from plagcheck.engine.text.folding import GAP, Codes, fold
from plagcheck.engine.text.scripts import FIRST_UNSPACED, word_parts
from plagcheck.engine.text.spacing import inner_gaps

# Length stands in for a stop-word list and a prefix for a stemmer. Neither needs to know the
# language, so a passage gets the same keys in whatever document it stands.
CONTENT_LETTERS = 4
STEM_LETTERS = 5

BASE = 0x9E3779B97F4A7C15
_INVERSE = pow(BASE, -1, 2**64)
_BLOCK = 1 << 16  # letters hashed at a time: bounds the memory, and the table of powers


def _powers(base: int) -> Hashes:
    return np.cumprod(np.full(_BLOCK, base, np.uint64), dtype=np.uint64)


_POWERS, _INVERSE_POWERS = _powers(BASE), _powers(_INVERSE)
_LONGEST_WORD = 1 << 10  # letters of a word that count towards its hash
_LETTERS_TOGETHER = 1 << 15  # more would no longer fit the processor's cache


class Stretch(Protocol):
    """Anything that has a place in a text."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


@dataclass(frozen=True, slots=True, eq=False)
class Tokens:
    """One entry per token in every array. Offsets count code points; `ends` are exclusive."""

    text: str
    starts: Indices
    ends: Indices
    hashes: Hashes
    stems: Hashes
    letters: Indices
    sizes: Weights
    """How much of a word each token is: 1, or less for a character of an unspaced script."""
    as_typed: "Tokens | None" = None
    """Where letter-spaced words were closed up: the text with each of those letters a token."""

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def words(self) -> int:
        return round(float(self.sizes.sum()))

    @property
    def content(self) -> Mask:
        return self.letters >= CONTENT_LETTERS

    def within(self, start: int, end: int) -> slice:
        """The tokens that begin in a range of code points."""
        first, last = np.searchsorted(self.starts, (start, end)).tolist()
        return slice(first, last)

    def inside(self, stretches: Iterable[Stretch]) -> Mask:
        """Whether each token begins in any of them."""
        inside = np.zeros(len(self), np.bool_)
        for stretch in stretches:
            inside[self.within(stretch.start, stretch.end)] = True
        return inside


def tokenize(text: str) -> Tokens:
    letters, origins = fold(text)
    starts, ends, sizes = _boundaries(letters)
    typed = _tokens(text, letters, origins, starts, ends, sizes)
    single = ((typed.letters == 1) | (typed.ends - typed.starts == 1)) & (sizes == 1)
    joined = np.array(inner_gaps(text, typed.starts, typed.ends, single), np.int64)
    if not len(joined):
        return typed
    gaps = ranges(ends[joined], starts[joined + 1] - ends[joined])
    letters = np.delete(letters, gaps)
    origins = np.delete(np.arange(len(text)) if origins is None else origins, gaps)
    return replace(_tokens(text, letters, origins, *_boundaries(letters)), as_typed=typed)


def _tokens(
    text: str,
    letters: Codes,
    origins: Indices | None,
    starts: Indices,
    ends: Indices,
    sizes: Weights,
) -> Tokens:
    lengths = ends - starts
    hashes, stems = _hash_prefixes(letters, starts, lengths, (_LONGEST_WORD, STEM_LETTERS))
    if origins is not None:
        starts, ends = _original_offsets(origins, starts, ends, len(text))
    return Tokens(text, starts, ends, hashes, stems, lengths, sizes)


def word_hashes(text: str) -> Hashes:
    """The hashes of the tokens as typed, without the work for everything else."""
    return next(word_hashes_of_each([text]))


def word_hashes_of_each(texts: Iterable[str]) -> Iterator[Hashes]:
    """Short texts are hashed several at a time: alone, most of their cost is numpy's per call."""
    folded: list[Codes] = []
    held = 0
    for text in texts:
        folded.append(fold(f"{text} ")[0])
        held += len(text) + 1
        if held >= _LETTERS_TOGETHER:
            yield from _hash_together(folded)
            folded, held = [], 0
    if folded:
        yield from _hash_together(folded)


def _hash_together(folded: list[Codes]) -> Iterator[Hashes]:
    letters = np.concatenate(folded)
    starts, ends, _ = _boundaries(letters)
    [hashes] = _hash_prefixes(letters, starts, ends - starts, (_LONGEST_WORD,))
    cuts = starts.searchsorted([0, *accumulate(map(len, folded))]).tolist()
    return (hashes[first:last] for first, last in pairwise(cuts))


def _boundaries(letters: Codes) -> tuple[Indices, Indices, Weights]:
    inside = np.zeros(len(letters) + 2, np.bool_)
    np.not_equal(letters, GAP, out=inside[1:-1])
    if letters.max(initial=0) < FIRST_UNSPACED:
        edges = (inside[1:] != inside[:-1]).nonzero()[0]
        return edges[::2].copy(), edges[1::2].copy(), np.ones(len(edges) // 2)

    parts = word_parts(letters)
    joins = inside.copy()
    joins[1:-1] &= parts == 1
    starts = (inside[1:-1] & ~(joins[1:-1] & joins[:-2])).nonzero()[0]
    ends = (inside[1:-1] & ~(joins[1:-1] & joins[2:])).nonzero()[0] + 1
    return starts, ends, parts[starts]


def _hash_prefixes(
    letters: Codes, starts: Indices, lengths: Indices, limits: tuple[int, ...]
) -> list[Hashes]:
    """Per limit, a polynomial hash of that many first letters of each word.

    A running sum of letter × BASE^place gives any word's sum by one subtraction, and an inverse
    power moves that sum back to place 0.
    """
    results = [np.empty(len(starts), np.uint64) for _ in limits]
    first = 0
    while first < len(starts):
        offset = starts[first]
        last = int(starts.searchsorted(offset + _BLOCK - _LONGEST_WORD))
        block = letters[offset : offset + _BLOCK]
        sums = np.zeros(len(block) + 1, np.uint64)
        np.add.accumulate(block * _POWERS[: len(block)], out=sums[1:])
        begins = starts[first:last] - offset
        before, back = sums.take(begins), _INVERSE_POWERS.take(begins)
        for result, limit in zip(results, limits, strict=True):
            after = sums.take(begins + np.minimum(lengths[first:last], limit))
            result[first:last] = (after - before) * back
        first = last
    return [scramble(result) for result in results]


def _original_offsets(
    origins: Indices, starts: Indices, ends: Indices, length: int
) -> tuple[Indices, Indices]:
    # A word takes along the accents and invisible marks that follow its last letter.
    following = np.append(origins, length)[ends]
    return origins[starts], np.maximum(following, origins[ends - 1] + 1)
