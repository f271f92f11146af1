"""A whole class shares its set reading and its references. One source is enough to show that."""

from collections.abc import Iterable, Sequence

from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import Parts

FEWEST_NEW_WORDS = 10  # of such parts, for a source to be listed for them alone
NEVER_NEWS = ("name_block", "page_header")  # no reason to name a classmate


class Shown:
    """The tokens outside an essay's answer that its sources so far have matched."""

    def __init__(self, parts: Parts) -> None:
        self.essay = parts.essay
        self.tokens = self.essay.inside(r for r in parts.regions if r.reason in NEVER_NEWS)

    def add(self, passages: Iterable[Passage], apart: Mask) -> None:
        self.tokens |= self.essay.inside(passages) & apart

    def is_news(self, passages: Sequence[Passage], apart: Mask) -> bool:
        if any(passage.has_prose for passage in passages):
            return True
        new = self.essay.inside(passages) & apart & ~self.tokens
        return bool(self.essay.sizes[new].sum() >= FEWEST_NEW_WORDS)
