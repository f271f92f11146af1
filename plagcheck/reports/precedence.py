"""Which of two papers was handed in first. That is all it says: not who wrote the words."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Literal

import numpy as np

from plagcheck.courses.models import Submission
from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Passage
from plagcheck.engine.text.tokens import Tokens

First = Literal["essay", "source", "together"]


def compare(
    essay: Submission, sources: Sequence[tuple[Submission | None, Sequence[Passage]]]
) -> list[tuple[First | None, bool]]:
    """For each source, the paper that came first, and whether an earlier version turns that round.

    Without the second answer, a student who resubmits seems to follow whoever copied the draft.
    """
    by_author = defaultdict(list)
    for paper, passages in sources:
        if paper:
            by_author[paper.author_id].append((paper, passages))

    found: list[tuple[First | None, bool]] = []
    for paper, passages in sources:
        if paper is None or paper.collected or essay.collected:
            found.append((None, False))
        elif paper.created_at == essay.created_at:
            found.append(("together", False))
        else:
            earlier, later = sorted((essay, paper), key=lambda each: each.created_at)
            turned = any(
                draft.created_at < earlier.created_at and _overlap(passages, drafted)
                for draft, drafted in by_author[later.author_id]
            )
            found.append(("essay" if earlier is essay else "source", turned))
    return found


def had_first(
    essay: Submission,
    tokens: Tokens,
    sources: Sequence[tuple[Submission | None, Sequence[Passage]]],
    own: Collection[int],
) -> Mask:
    """The tokens that the author handed in, here or in a draft, before any source had them."""
    ours = np.full(len(tokens), np.inf if essay.collected else essay.created_at.timestamp())
    theirs = np.full(len(tokens), np.inf)
    for paper, passages in sources:
        shared = tokens.inside(passage for passage in passages if not passage.excluded)
        is_own = paper is not None and paper.document_id in own
        if paper and not paper.collected:
            times = ours if is_own else theirs
            times[shared] = np.minimum(times[shared], paper.created_at.timestamp())
        elif not is_own:
            theirs[shared] = -np.inf
    return ours < theirs


def _overlap(left: Sequence[Passage], right: Sequence[Passage]) -> bool:
    return any(a.start < b.end and b.start < a.end for a in left for b in right)
