"""From passages and exclusions to a score."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from plagcheck.engine.arrays import Indices, Mask
from plagcheck.engine.passages import Passage, Region
from plagcheck.engine.scoring.citations import is_cited
from plagcheck.engine.text.tokens import Tokens

# Words in these regions are not the student's answer, so they leave the divisor as well.
NOT_THE_ANSWER = frozenset({"template", "bibliography", "name_block", "page_header", "contents"})
# What a quotation or the template leaves of a passage is no match with fewer shared words than
# this: two honest essays lead into the same quotation alike.
LEAST_REMAINDER = 12
# Nor is any one scrap shorter than this, which is often the citation.
SHORTEST_SCRAP = 6


@dataclass(frozen=True, slots=True)
class SourceScore:
    passages: list[Passage]
    score: float
    words: int


class Scorer:
    """Scores one essay's sources one by one; `total` counts each of their words once.

    Matches in `regions` are excluded, unless the region's reason is in `scored_anyway`.
    `uncounted` are further tokens that leave the divisor, and so never add to the score.
    """

    def __init__(
        self,
        essay: Tokens,
        regions: Sequence[Region] = (),
        min_words: int = 0,
        scored_anyway: Collection[str] = (),
        note_marks: Sequence[int] = (),
        uncounted: Mask | None = None,
    ) -> None:
        self.note_marks = note_marks
        self.essay = essay
        self.min_words = min_words
        self.excluding = [region for region in regions if region.reason not in scored_anyway]
        self.labels = self._labels(self.excluding)
        self.quoted = self.essay.inside(
            region for region in regions if region.reason == "quotation"
        )
        self.answer = ~self.essay.inside(r for r in self.excluding if r.reason in NOT_THE_ANSWER)
        if uncounted is not None:
            self.answer &= ~uncounted
        self.answer_words = self._words(self.answer)
        self.matched = np.zeros(len(essay), np.bool_)
        self.worded = self.matched.copy()

    def add(self, passages: Iterable[Passage], regions: Sequence[Region] = ()) -> SourceScore:
        """Score one source. `regions` apply to it alone, and come before the essay's own."""
        own = self._labels(regions)
        pieces = [piece for passage in passages for piece in self._split(passage, regions, own)]
        scored = self.essay.inside(piece for piece in pieces if not piece.excluded) & self.answer
        self.matched |= scored
        self.worded |= scored & ~self.essay.inside(piece for piece in pieces if piece.by_meaning)
        return SourceScore(pieces, self.percent(scored), round(self._words(scored)))

    @property
    def total(self) -> float:
        return self.percent(self.matched)

    @property
    def by_meaning(self) -> float:
        """The part of `total` that no shared wording accounts for."""
        return self.percent(self.matched & ~self.worded)

    @property
    def matched_words(self) -> int:
        return round(self._words(self.matched))

    @property
    def quoted_percent(self) -> float:
        return self.percent(self.quoted & self.answer)

    def _split(
        self, passage: Passage, regions: Sequence[Region], own: Indices
    ) -> Iterator[Passage]:
        span = self.essay.within(passage.start, passage.end)
        # Negative for the source's own regions, positive for the essay's.
        labels = np.where(own[span], -own[span], self.labels[span])
        changes = (np.diff(labels) != 0) | (np.diff(self.quoted[span]) & (labels[1:] == 0))
        cuts = [span.start, *(changes.nonzero()[0] + 1 + span.start).tolist(), span.stop]
        cut_by_essay = self.labels[span].any()
        is_small = passage.words < self.min_words or (cut_by_essay and self._little_left(passage))
        default = passage.excluded or ("small" if is_small else None)
        for first, last in pairwise(cuts):
            piece = self._piece(passage, first, last) if len(cuts) > 2 else passage
            if piece is None:
                continue
            label = labels[first - span.start]
            listed = regions if label < 0 else self.excluding
            is_scrap = cut_by_essay and piece.words < SHORTEST_SCRAP
            otherwise = default or ("small" if is_scrap else None)
            yield replace(
                piece,
                excluded=listed[abs(label) - 1].reason if label else otherwise,
                quoted=bool(self.quoted[first:last].all()),
                cited=is_cited(self.essay.text, piece.start, piece.end, self.note_marks),
                shifts=(),
            )

    def _little_left(self, passage: Passage) -> bool:
        runs = (self.essay.within(run.start, run.end) for run in passage.pairs or passage.runs)
        left = sum(self.essay.sizes[run][self.labels[run] == 0].sum() for run in runs)
        return bool(left < LEAST_REMAINDER)

    def _piece(self, passage: Passage, first: int, last: int) -> Passage | None:
        """The part of a passage between two tokens, unless it holds no shared word."""
        start, end = int(self.essay.starts[first]), int(self.essay.ends[last - 1])
        if passage.by_meaning:
            piece = passage.sentences_within(start, end)
            words = piece and self._words(self.essay.within(piece.start, piece.end))
            return replace(piece, words=round(words)) if piece and words else None
        runs = passage.runs_within(start, end)
        if not runs:
            return None
        return replace(
            passage,
            start=start,
            end=end,
            source_start=min(run.source_start for run in runs),
            source_end=max(run.source_end for run in runs),
            kind="verbatim" if runs[0][:2] == (start, end) else "edited",
            runs=runs,
            words=round(self._words(slice(first, last))),
        )

    def _labels(self, regions: Sequence[Region]) -> Indices:
        """For each token, the number of the first region that holds it, from 1; or 0."""
        labels = np.zeros(len(self.essay), np.int64)
        for number, region in reversed(list(enumerate(regions, 1))):
            labels[self.essay.within(region.start, region.end)] = number
        return labels

    def _words(self, tokens: Mask | slice) -> float:
        return float(self.essay.sizes[tokens].sum())

    def percent(self, tokens: Mask) -> float:
        words = self._words(tokens)
        return round(100 * words / self.answer_words, 1) if words else 0.0
