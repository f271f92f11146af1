"""Matches between students' papers that the task explains better than copying does."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.text.tokens import Tokens

Key = TypeVar("Key")

# A match with a verbatim run this long, or this many shared words, is never commonplace, so a
# ring of copiers cannot hide behind its numbers.
LONG_RUN_WORDS = 35
MANY_SHARED_WORDS = 55

# A smaller match is the prompt, restated, if it opens both answers within this many characters...
OPENING = 200
# ...or if this many other authors have it too.
MANY_AUTHORS = 4
# It is the topic's vocabulary if its evidence is faint, or both slight and thinly spread.
FAINT_NATS = 28.0
SLIGHT_NATS = 45.0
THIN_NATS_PER_WORD = 0.5

# A passage found by meaning is the prompt, or a reading that many retell, up to these many words.
LONG_OPENING = 100
LONG_REWORDING = 200
# Classmates have had the same lessons, so a reworded passage needs more than from other sources.
FEWEST_REWORDED_WORDS = 30
FAINT_POINTS = 18.0
SLIGHT_POINTS = 30.0
THIN_POINTS_PER_WORD = 0.2


def mark_commonplace(
    essay: Tokens,
    papers: Mapping[Key, Sequence[Passage]],
    authors: Mapping[Key, object],
    parts: Parts | None = None,
    parts_of: Callable[[Key], Parts | None] = lambda key: None,
) -> dict[Key, list[Passage]]:
    """The passages of each paper, with the commonplace ones excluded.

    Given the essay's `parts`, only its prose is judged. A paper's own are seldom asked for.
    """
    prose = ~parts.apart_from_papers if parts else np.ones(len(essay), np.bool_)
    chosen = essay.inside(parts.scored_boilerplate if parts else ())
    by_author: dict[object, list[Passage]] = {}
    for key, passages in papers.items():
        by_author.setdefault(authors[key], []).extend(passages)
    sharers, sayers = np.zeros((2, len(essay)), np.int64)
    for passages in by_author.values():
        sharers += essay.inside(passage for passage in passages if not passage.by_meaning)
        sayers += essay.inside(passages)

    def is_common_thought(passage: Passage, key: Key) -> bool:
        if passage.kind == "reworded":
            least = min(max(THIN_POINTS_PER_WORD * passage.words, FAINT_POINTS), SLIGHT_POINTS)
            many = np.median(sayers[essay.within(passage.start, passage.end)]) >= MANY_AUTHORS
            is_thin = passage.evidence < least or passage.words < FEWEST_REWORDED_WORDS
            if is_thin or (many and passage.words < LONG_REWORDING):
                return True
        return passage.words < LONG_OPENING and (
            _opens(passage.start, parts) or _opens(passage.source_start, parts_of(key))
        )

    def is_commonplace(passage: Passage, key: Key) -> bool:
        if passage.by_meaning:
            return is_common_thought(passage, key)
        if not passage.has_prose:
            return False
        spans = [essay.within(run.start, run.end) for run in passage.runs]
        words = [essay.sizes[span][prose[span]].sum() for span in spans]
        if not any(words) or max(words) >= LONG_RUN_WORDS or sum(words) >= MANY_SHARED_WORDS:
            return False
        whole = essay.within(passage.start, passage.end)
        if chosen[whole].any():
            return False
        length = passage.words - essay.sizes[whole][~prose[whole]].sum()
        return bool(
            np.median(np.concatenate([sharers[s][prose[s]] for s in spans])) >= MANY_AUTHORS
            or passage.evidence < FAINT_NATS
            or passage.evidence < min(SLIGHT_NATS, THIN_NATS_PER_WORD * length)
            or (_opens(passage.start, parts) and _opens(passage.source_start, parts_of(key)))
        )

    return {
        key: [replace(p, excluded="commonplace") if is_commonplace(p, key) else p for p in passages]
        for key, passages in papers.items()
    }


def _opens(offset: int, parts: Parts | None) -> bool:
    if parts is None:
        return offset <= OPENING
    essay = parts.essay
    widths = np.diff(essay.starts, append=len(essay.text))
    return bool(widths[~parts.apart_from_papers & (essay.starts < offset)].sum() <= OPENING)
