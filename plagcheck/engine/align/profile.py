"""What the aligner needs to know of one text, worked out once however often it is compared."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.align.frequencies import frequency
from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights, stable_order
from plagcheck.engine.text.folding import code_points
from plagcheck.engine.text.layout import paragraphs
from plagcheck.engine.text.sentences import sentence_starts
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens

# Rare words tie an essay to a short source; in a book, only longer phrases are rare.
PHRASE_TOKENS = (2, 3, 6)
LONG_TOKENS = 16
_LONGEST_ACRONYM = 4


@dataclass(frozen=True, slots=True, eq=False)
class Seeds:
    """Words and phrases by their hash. Key n has `counts[n]` places, from `firsts[n]` on."""

    keys: Hashes
    firsts: Indices
    counts: Indices
    places: Indices
    lengths: Indices

    @classmethod
    def sort(cls, *kinds: tuple[Hashes, Indices, int]) -> "Seeds":
        keys = np.concatenate([keys for keys, _, _ in kinds])
        places = np.concatenate([places for _, places, _ in kinds])
        lengths = np.repeat([length for *_, length in kinds], [len(keys) for keys, *_ in kinds])
        order = stable_order(keys)
        keys = keys[order]
        firsts = np.concatenate(([True], keys[1:] != keys[:-1]))[: len(keys)].nonzero()[0]
        counts = np.diff(firsts, append=len(keys))
        # Narrow, since workers keep many of these.
        columns: list[Any] = [firsts, counts, places[order], lengths[order]]
        return cls(keys[firsts], *(column.astype(np.int32) for column in columns))


class Profile:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.words_before: Weights = np.concatenate(([0.0], tokens.sizes.cumsum()))
        content = tokens.content.nonzero()[0]
        phrases = (self._phrases(size) for size in PHRASE_TOKENS)
        self.short_seeds = Seeds.sort((tokens.stems[content], content, 1), *phrases)
        self.long_seeds = Seeds.sort(self._phrases(LONG_TOKENS))

        # A paragraph that stands twice does not make its words commonplace.
        once = ~self._repeats()
        self.counted = int(once.sum())
        self.content = tokens.content
        self.everyday = frequency(tokens.stems)
        self.other_uses = _other_uses(tokens.stems, once)
        """For each token, how often the text has its stem elsewhere."""
        self.other_pair_uses = np.append(0, _other_uses(shingles(tokens.stems, 2), once[1:]))
        """Likewise for the pair of stems that each token ends."""

    def words(self, first: int, last: int) -> float:
        return float(self.words_before[last] - self.words_before[first])

    @cached_property
    def sentences(self) -> list[int]:
        """The token that each sentence begins at, and then the number of tokens."""
        return [*sentence_starts(self.tokens).tolist(), len(self.tokens)]

    @cached_property
    def paragraphs(self) -> set[int]:
        """The tokens that begin one."""
        starts = [start for start, _ in paragraphs(self.tokens.text)]
        return set(self.tokens.starts.searchsorted(starts).tolist())

    @cached_property
    def names(self) -> Mask:
        """Numbers and capitalised words, but not the long words of a text in capitals."""
        characters = code_points(self.tokens.text).view("<U1")
        first, last = characters[self.tokens.starts], characters[self.tokens.ends - 1]
        shouted = np.strings.isupper(last) & (self.tokens.letters > _LONGEST_ACRONYM)
        return np.strings.isdigit(first) | (np.strings.isupper(first) & ~shouted)

    def _phrases(self, size: int) -> tuple[Hashes, Indices, int]:
        keys = shingles(self.tokens.stems, size)
        return keys, np.arange(len(keys)), size

    def _repeats(self) -> Mask:
        again = np.delete(self.long_seeds.places, self.long_seeds.firsts)
        steps = np.zeros(len(self.tokens) + 1, np.int64)
        steps[again] += 1
        steps[again + LONG_TOKENS] -= 1
        return steps[:-1].cumsum() > 0


def _other_uses(keys: Hashes, counted: Mask) -> NDArray[np.int32]:
    _, which = np.unique(keys, return_inverse=True)
    return np.maximum(np.bincount(which, counted)[which] - 1, 0).astype(np.int32)
