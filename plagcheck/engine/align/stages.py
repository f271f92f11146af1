"""The stages in order, and how much evidence makes a passage."""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

from plagcheck.engine.align import edges
from plagcheck.engine.align.chains import Link, chains, worth
from plagcheck.engine.align.evidence import evidence
from plagcheck.engine.align.names import by_wording
from plagcheck.engine.align.profile import Profile
from plagcheck.engine.align.runs import offsets, shared_runs
from plagcheck.engine.align.seeds import shared_stretches
from plagcheck.engine.passages import Passage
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


def align(essay: Tokens | Profile, source: Tokens | Profile) -> list[Passage]:
    """The passages of `essay` that match `source`, in order and without overlap.

    Pass a `Profile` for a text that is compared more than once.
    """
    ours, theirs = (t if isinstance(t, Profile) else Profile(t) for t in (essay, source))
    found = sorted(_finds(ours, theirs))
    passages, last = [], 0
    for number, find in enumerate(found, 1):
        next_start = found[number].links[0].here if number < len(found) else len(ours.tokens)
        wanted = edges.extent([(link.here, link.end) for link in find.links], ours)
        first, last = max(wanted[0], last), min(wanted[1], next_start)
        passages.append(_passage(find, first, last, ours, theirs))
    return [passage for passage in passages if _has_substance(passage, ours.tokens)]


def _has_substance(passage: Passage, essay: Tokens) -> bool:
    shared = sum(essay.sizes[essay.within(run.start, run.end)].sum() for run in passage.runs)
    return passage.words >= FEWEST_WORDS and bool(shared >= FEWEST_SHARED_WORDS)


class _Find(NamedTuple):
    links: list[Link]
    nats: float
    faint: bool


def _finds(essay: Profile, source: Profile) -> Iterator[_Find]:
    for chain, nats in _convincing_chains(essay, source):
        links = edges.without_strays(edges.trimmed(chain, essay))
        for part in edges.apart(links, source):
            for kept, worded in by_wording(part, essay, source):
                # A piece of a chain stands on its own evidence.
                own = nats if len(kept) == len(links) else min(nats, worth(kept))
                if own >= FAINT_EVIDENCE:
                    yield _Find(kept, own, own < LEAST_EVIDENCE or not worded)


def _convincing_chains(essay: Profile, source: Profile) -> Iterator[tuple[list[Link], float]]:
    """Each with its evidence, less what the size of the texts explains."""
    stretches = shared_stretches(essay, source)
    if not len(stretches):
        return
    for_size = log(max(len(essay.tokens) * len(source.tokens) / ESSAY_TOKENS**2, 1))
    nats = evidence(stretches, essay, source)
    starts, ends = stretches.here, stretches.here + stretches.lengths
    sure = (essay.words_before[ends] - essay.words_before[starts]).round() >= SURE_WORDS
    nats[sure] = nats[sure].clip(min=2 * LEAST_EVIDENCE + for_size)
    for chain in chains(stretches, nats, essay, FAINT_EVIDENCE + for_size):
        left, words = worth(chain) - for_size, essay.words(chain[0].here, chain[-1].end)
        dense = left >= FAINT_EVIDENCE + FAINT_EVIDENCE_PER_WORD * words
        if left >= LEAST_EVIDENCE or (dense and words >= FAINT_WORDS):
            yield chain, left


def _passage(find: _Find, first: int, last: int, essay: Profile, source: Profile) -> Passage:
    here = offsets(essay.tokens, first, last)
    spans = [(link.there, link.there + link.length) for link in find.links]
    there = offsets(source.tokens, *edges.extent(spans, source))
    runs, shifts = shared_runs(find.links, essay.tokens, source.tokens)
    return Passage(
        *here,
        *there,
        "verbatim" if runs == ((*here, *there),) else "edited",
        runs,
        words=round(essay.words(first, last)),
        excluded="faint" if find.faint else None,
        evidence=round(find.nats, 1),
        shifts=shifts,
    )
