"""A text's sentences, with what the comparison needs to know of each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from plagcheck.engine.align.frequencies import frequency
from plagcheck.engine.arrays import Indices, Mask, Vectors, Weights
from plagcheck.engine.meaning.codes import Codes, expand
from plagcheck.engine.meaning.languages import known
from plagcheck.engine.text.tokens import Tokens

# With more of it in a quotation, a reference or the like, a sentence is no evidence.
MOST_APART = 0.35


@dataclass(frozen=True, eq=False)
class Sentences:
    tokens: Tokens
    spans: Indices
    """A row for each: its first token, and the one after its last."""
    codes: Codes
    languages: Sequence[str]
    apart: Mask | None = None
    """The tokens that are not the student's answer."""

    def __len__(self) -> int:
        return len(self.spans)

    def without(self, apart: Mask) -> "Sentences":
        return replace(self, apart=apart)

    @cached_property
    def usable(self) -> Mask:
        usable = np.array([known(language) is not None for language in self.languages], np.bool_)
        usable &= self.words > 0
        if self.apart is not None:
            usable &= self._sums(self.tokens.sizes * self.apart) <= MOST_APART * self.words
        return usable

    @property
    def usable_codes(self) -> Codes:
        return self.codes[self.usable]

    @cached_property
    def words(self) -> Weights:
        return self._sums(self.tokens.sizes)

    @cached_property
    def vectors(self) -> Vectors:
        vectors: Vectors = expand(self.codes) * self.usable[:, None]
        return vectors

    @cached_property
    def joined_vectors(self) -> Vectors:
        """Of each sentence with the next, or 0 unless both are usable."""
        weighted = self.vectors * self.words[:, None].astype(np.float32)
        sums = (weighted[:-1] + weighted[1:]) * (self.usable[:-1] & self.usable[1:])[:, None]
        joined: Vectors = sums / np.linalg.norm(sums, axis=1, keepdims=True).clip(min=1e-9)
        return joined

    @cached_property
    def stems(self) -> list[set[int]]:
        stems = self.tokens.stems.tolist()
        return [set(stems[first:last]) for first, last in self.spans.tolist()]

    @cached_property
    def uses(self) -> Counter[int]:
        """How many sentences have each stem."""
        return Counter(stem for stems in self.stems for stem in stems)

    @cached_property
    def everyday(self) -> dict[int, float]:
        stems = np.unique(self.tokens.stems)
        return dict(zip(stems.tolist(), frequency(stems).tolist(), strict=True))

    def _sums(self, values: Weights) -> Weights:
        before = np.concatenate(([0.0], values.cumsum()))
        sums: Weights = before[self.spans[:, 1]] - before[self.spans[:, 0]]
        return sums
