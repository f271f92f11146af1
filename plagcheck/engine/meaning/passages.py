"""From chains of sentence pairs to a report's passages. Needs the texts, but no vectors."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher

from plagcheck.engine.align.runs import offsets
from plagcheck.engine.arrays import Mask
from plagcheck.engine.meaning.chains import WEAKEST_CHAIN, Chain, Pair, worth
from plagcheck.engine.meaning.sentences import MOST_APART
from plagcheck.engine.passages import Passage, Run
from plagcheck.engine.text.tokens import CONTENT_LETTERS, Tokens

# In points. Lower scores looser rewording, and more of honest essays on one topic.
LEAST_EVIDENCE = 9.0
FAINT_EVIDENCE = 7.0  # with less than the least, a passage is shown but not scored
FEWEST_WORDS = 30  # less may be one thought, and anyone can have the same
# For lying where the word aligner has found something too, if only a faint match.
WORDED_BONUS = 3.0
# Once a source has a chain that is worth this much, chance is a poor reason for its weaker ones.
PROVEN = 12.0
FEWEST_WORDS_IF_PROVEN = 15
LONGEST_GAP = 40  # words without a partner that a passage takes in
# With this share of its words in the source's order, a passage is copied and not reworded.
COPIED_SHARE = 0.9


def passages(
    found: Iterable[Chain],
    essay: Tokens,
    source: Tokens,
    apart: Mask | None = None,
    by_words: Sequence[Passage] = (),
) -> list[Passage]:
    """In order. They may overlap `by_words`, which the word aligner found in the same source.

    `apart` marks the essay's tokens that give no evidence.
    """
    own = _disjoint(
        [pair for pair in chain if not _is_apart(pair, essay, apart)] for chain in found
    )
    is_proven = any(
        worth(chain) >= PROVEN and _words(chain, essay) >= FEWEST_WORDS for chain in own
    )
    fewest = FEWEST_WORDS_IF_PROVEN if is_proven else FEWEST_WORDS
    kept = []
    for chain in own:
        points = worth(chain) + WORDED_BONUS * any(_supports(p, chain) for p in by_words)
        if _words(chain, essay) >= fewest and (is_proven or points >= FAINT_EVIDENCE):
            excluded = None if is_proven or points >= LEAST_EVIDENCE else "faint"
            kept += [_passage(p, essay, source, points, excluded) for p in _pieces(chain, essay)]
    return [passage for passage in kept if not _is_copied(passage, essay)]


def _is_apart(pair: Pair, essay: Tokens, apart: Mask | None) -> bool:
    return apart is not None and apart[essay.within(pair.start, pair.end)].mean() > MOST_APART


def _disjoint(found: Iterable[Chain]) -> list[Chain]:
    """Mirrored chains may overlap. The better one holds."""
    kept: list[Chain] = []
    for chain in sorted(filter(None, found), key=worth, reverse=True):
        start, end = chain[0].start, chain[-1].end
        is_free = not any(other[0].start < end and start < other[-1].end for other in kept)
        if is_free and worth(chain) >= WEAKEST_CHAIN:
            kept.append(chain)
    return sorted(kept)


def _words(chain: Chain, essay: Tokens) -> float:
    return float(sum(essay.sizes[essay.within(pair.start, pair.end)].sum() for pair in chain))


def _supports(passage: Passage, chain: Chain) -> bool:
    start, end = chain[0].start, chain[-1].end
    both = min(end, passage.end) - max(start, passage.start)
    return passage.has_prose and 2 * both > min(end - start, passage.end - passage.start)


def _pieces(chain: Chain, essay: Tokens) -> list[Chain]:
    pieces = [chain[:1]]
    for pair in chain[1:]:
        if essay.sizes[essay.within(pieces[-1][-1].end, pair.start)].sum() > LONGEST_GAP:
            pieces.append([])
        pieces[-1].append(pair)
    return pieces


def _is_copied(passage: Passage, essay: Tokens) -> bool:
    return bool(essay.sizes[essay.inside(passage.runs)].sum() >= COPIED_SHARE * passage.words)


def _passage(
    chain: Chain, essay: Tokens, source: Tokens, points: float, excluded: str | None
) -> Passage:
    first, last = chain[0], chain[-1]
    [(languages, _)] = Counter((p.language, p.source_language) for p in chain).most_common(1)
    return Passage(
        first.start,
        last.end,
        first.source_start,
        last.source_end,
        "reworded" if languages[0] == languages[1] else "translated",
        tuple(run for pair in chain for run in _shared(pair, essay, source)),
        words=round(essay.sizes[essay.within(first.start, last.end)].sum()),
        excluded=excluded,
        evidence=round(points, 1),
        pairs=tuple(Run(p.start, p.end, p.source_start, p.source_end) for p in chain),
        languages=languages,
    )


def _shared(pair: Pair, essay: Tokens, source: Tokens) -> Iterator[Run]:
    """A small word by itself is left out."""
    here = essay.within(pair.start, pair.end)
    there = source.within(pair.source_start, pair.source_end)
    words = essay.hashes[here].tolist(), source.hashes[there].tolist()
    for ours, theirs, length in SequenceMatcher(None, *words, False).get_matching_blocks():
        ours, theirs = ours + here.start, theirs + there.start
        if length > 1 or (length and essay.letters[ours] >= CONTENT_LETTERS):
            yield Run(
                *offsets(essay, ours, ours + length), *offsets(source, theirs, theirs + length)
            )
