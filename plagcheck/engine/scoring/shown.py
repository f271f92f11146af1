"""A whole class shares its name block and its set reading. One source is enough to show that."""

from collections.abc import Iterable, Sequence

import numpy as np

from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Passage
from plagcheck.engine.text.tokens import Tokens

FEWEST_NEW_WORDS = 10  # of such parts, for a source to be listed for them alone


class Shown:
    """The tokens outside an essay's answer that its sources so far have matched."""

    def __init__(self, essay: Tokens) -> None:
        self.essay = essay
        self.tokens = np.zeros(len(essay), np.bool_)

    def add(self, passages: Iterable[Passage], apart: Mask) -> None:
        self.tokens |= self.essay.inside(passages) & apart

    def is_news(self, passages: Sequence[Passage], apart: Mask) -> bool:
        if any(passage.has_prose for passage in passages):
            return True
        new = self.essay.inside(passages) & apart & ~self.tokens
        return bool(self.essay.sizes[new].sum() >= FEWEST_NEW_WORDS)
