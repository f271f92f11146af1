"""The stages in order, and how much evidence makes a passage."""

from collections.abc import Iterable, Iterator
from math import log
from typing import NamedTuple

import numpy as np

from plagcheck.engine.align import edges, parts
from plagcheck.engine.align.bridges import without_bridges
from plagcheck.engine.align.chains import Link, chains, worth
from plagcheck.engine.align.evidence import evidence
from plagcheck.engine.align.names import by_wording
from plagcheck.engine.align.profile import Profile
from plagcheck.engine.align.runs import offsets, shared_runs
from plagcheck.engine.align.seeds import Stretches, shared_stretches
from plagcheck.engine.arrays import Mask, Weights, ranges
from plagcheck.engine.passages import NO_PROSE, Passage
from plagcheck.engine.text.tokens import Tokens

# In nats, for two texts of up to ESSAY_TOKENS each. Lower scores looser paraphrase, and more of
# honest essays on one topic. Longer texts offer more places for chance, and need more.
LEAST_EVIDENCE = 25.0
ESSAY_TOKENS = 500
# With less, a passage is "faint": shown but not scored. It must fill a long sentence, and be dense
# enough to reach this much, and this much more for each word.
FAINT_WORDS = 22
FAINT_EVIDENCE = 15.0
FAINT_EVIDENCE_PER_WORD = 0.07
# A verbatim run of this many words is a passage, however ordinary its words.
SURE_WORDS = 20
FEWEST_WORDS = 12  # anything shorter is a name, a title or a stock phrase
FEWEST_SHARED_WORDS = 6  # with the same endings too, and not just the same stems


def align(
    essay: Tokens | Profile, source: Tokens | Profile, apart: Mask | None = None
) -> list[Passage]:
    """The passages of `essay` that match `source`, in order and without overlap.

    Pass a `Profile` for a text that is compared more than once. `apart` marks the essay's tokens
    that are not its answer, such as quotations. They are aligned so that they can be shown, but
    prose is judged without them: a passage that only they support is excluded as `small`.
    """
    ours, theirs = (t if isinstance(t, Profile) else Profile(t) for t in (essay, source))
    stretches = shared_stretches(ours, theirs)
    if apart is None or not len(in_parts := parts.touching(stretches, apart)):
        found = _placed(_finds(stretches, ours.words_before, ours, theirs), ours)
    else:
        found = _prose(parts.cut(stretches, apart), apart, ours, theirs)
        found += _shown_only(in_parts, apart, found, ours, theirs)
    passages = (_passage(find, ours, theirs) for find in sorted(found))
    return [passage for passage in passages if _has_substance(passage, ours.tokens)]


def _has_substance(passage: Passage, essay: Tokens) -> bool:
    shared = sum(essay.sizes[essay.within(run.start, run.end)].sum() for run in passage.runs)
    return passage.words >= FEWEST_WORDS and bool(shared >= FEWEST_SHARED_WORDS)


class _Find(NamedTuple):
    links: list[Link]
    nats: float
    excluded: str | None
    first: int = 0
    last: int = 0
    """With `first`, the essay's tokens that it takes up."""


def _prose(pieces: Stretches, apart: Mask, essay: Profile, source: Profile) -> list[_Find]:
    words_before = parts.running_words(essay.tokens.sizes, apart, parts.PART_IN_PROSE)
    inside = apart[pieces.here]
    found = _placed(_finds(pieces.take(~inside), words_before, essay, source), essay)
    found = [f for f in found if words_before[f.last] - words_before[f.first] >= FEWEST_WORDS]
    rows = np.column_stack((pieces.here, pieces.there, pieces.lengths))[inside]
    others = [Link(here, there, length, 0, 0) for here, there, length in rows.tolist()]
    for number, find in enumerate(found):
        first = found[number - 1].last if number else 0
        last = found[number + 1].first if number + 1 < len(found) else len(apart)
        links = parts.with_parts(find.links, others, first, last, words_before)
        first, last = min(find.first, links[0].here), max(find.last, links[-1].end)
        found[number] = find._replace(links=links, first=first, last=last)
    return found


def _shown_only(
    stretches: Stretches, apart: Mask, prose: list[_Find], essay: Profile, source: Profile
) -> list[_Find]:
    taken = np.zeros(len(apart), np.bool_)
    for find in prose:
        taken[find.first : find.last] = True
    pieces = parts.cut(stretches, taken)
    pieces = parts.touching(pieces.take(~taken[pieces.here]), apart)
    # Prose that a stretch runs on into is no gap.
    shared = apart.copy()
    shared[ranges(pieces.here, pieces.lengths)] = True
    words_before = parts.running_words(essay.tokens.sizes, ~shared, parts.PROSE_IN_PARTS)
    return [
        _Find(find.links, find.nats, NO_PROSE, find.links[0].here, find.links[-1].end)
        for find in _finds(pieces, words_before, essay, source)
    ]


def _placed(finds: Iterable[_Find], essay: Profile) -> list[_Find]:
    found, last = sorted(finds), 0
    for number, find in enumerate(found):
        following = (
            found[number + 1].links[0].here if number + 1 < len(found) else len(essay.tokens)
        )
        wanted = edges.extent([(link.here, link.end) for link in find.links], essay)
        first, last = max(wanted[0], last), min(wanted[1], following)
        found[number] = find._replace(first=first, last=last)
    return found


def _finds(
    stretches: Stretches, words_before: Weights, essay: Profile, source: Profile
) -> Iterator[_Find]:
    for chain, nats in _convincing_chains(stretches, words_before, essay, source):
        links = edges.without_strays(edges.trimmed(chain, essay), essay)
        for place in edges.apart(links, source):
            copies = [edges.trimmed(c, essay) for c in without_bridges(place, essay, words_before)]
            pieces = [piece for copy in copies for piece in by_wording(copy, essay, source)]
            # Copies from one source vouch for each other. What was cut out has no say.
            together = sum(max(worth(kept), 0) for kept, worded in pieces if worded)
            for kept, worded in pieces:
                if len(kept) == len(links):
                    own = nats
                elif worth(kept) >= FAINT_EVIDENCE:
                    own = min(nats, together if worded and copies[1:] else worth(kept))
                else:
                    continue
                yield _Find(kept, own, None if own >= LEAST_EVIDENCE and worded else "faint")


def _convincing_chains(
    stretches: Stretches, words_before: Weights, essay: Profile, source: Profile
) -> Iterator[tuple[list[Link], float]]:
    """Each with its evidence, less what the size of the texts explains."""
    if not len(stretches):
        return
    for_size = log(max(len(essay.tokens) * len(source.tokens) / ESSAY_TOKENS**2, 1))
    nats = evidence(stretches, essay, source)
    starts, ends = stretches.here, stretches.here + stretches.lengths
    sure = (essay.words_before[ends] - essay.words_before[starts]).round() >= SURE_WORDS
    nats[sure] = nats[sure].clip(min=2 * LEAST_EVIDENCE + for_size)
    for chain in chains(stretches, nats, words_before, FAINT_EVIDENCE + for_size):
        left, words = (
            worth(chain) - for_size,
            words_before[chain[-1].end] - words_before[chain[0].here],
        )
        dense = left >= FAINT_EVIDENCE + FAINT_EVIDENCE_PER_WORD * words
        if left >= LEAST_EVIDENCE or (dense and words >= FAINT_WORDS):
            yield chain, left


def _passage(find: _Find, essay: Profile, source: Profile) -> Passage:
    here = offsets(essay.tokens, find.first, find.last)
    spans = [(link.there, link.there + link.length) for link in find.links]
    there = offsets(source.tokens, *edges.extent(spans, source))
    runs, shifts = shared_runs(find.links, essay.tokens, source.tokens)
    return Passage(
        *here,
        *there,
        "verbatim" if runs == ((*here, *there),) else "edited",
        runs,
        words=round(essay.words(find.first, find.last)),
        excluded=find.excluded,
        evidence=round(find.nats, 1),
        shifts=shifts,
    )
