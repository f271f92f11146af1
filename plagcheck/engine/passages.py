"""The values that alignment and scoring hand around. All offsets count code points."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Self

# What the aligner excludes a passage as, when only parts outside the answer support it.
NO_PROSE = "small"

Kind = Literal["verbatim", "edited", "reworded", "translated"]


class Run(NamedTuple):
    """Words that stand in both texts, in the same order with nothing between."""

    start: int
    end: int
    source_start: int
    source_end: int


class Shift(NamedTuple):
    """From the word at `start` on, what to add to a shared word's offsets to get the source's."""

    start: int
    to_start: int
    to_end: int


@dataclass(frozen=True, slots=True)
class Passage:
    """A stretch of the essay and the stretch of a source that it matches; ends are exclusive."""

    start: int
    end: int
    source_start: int
    source_end: int
    kind: Kind
    runs: tuple[Run, ...]
    """The shared words, in the essay's order. What lies between them are the edits."""
    words: int = 0
    excluded: str | None = None
    """Why the passage is not scored."""
    quoted: bool = False
    cited: bool = False
    evidence: float = 0.0
    """How unlikely the match is to be chance, in nats."""
    shifts: tuple[Shift, ...] = ()
    """Lets a run be cut between any two words, though the texts are spaced differently."""
    pairs: tuple[Run, ...] = ()
    """If it was found by meaning, the sentences that say the same, in order."""
    languages: tuple[str, ...] = ()
    """If it was found by meaning, the essay's and the source's, as ISO 639-1 codes."""

    @property
    def by_meaning(self) -> bool:
        return self.kind in ("reworded", "translated")

    @property
    def has_prose(self) -> bool:
        """As the aligner gave it: not only a quotation, a name block or the like."""
        return self.excluded != NO_PROSE

    def runs_within(self, start: int, end: int) -> tuple[Run, ...]:
        """The runs, cut down to a stretch of whole words of the essay."""
        first = bisect_right(self.runs, start, key=lambda run: run.end)
        last = bisect_left(self.runs, end, key=lambda run: run.start)
        return tuple(self._cut(run, start, end) for run in self.runs[first:last])

    def sentences_within(self, start: int, end: int) -> Self | None:
        """What a passage found by meaning has in a stretch of the essay, if anything."""
        pairs = tuple(
            pair._replace(start=max(pair.start, start), end=min(pair.end, end))
            for pair in self.pairs
            if pair.start < end and start < pair.end
        )
        if not pairs:
            return None
        start, end = pairs[0].start, pairs[-1].end
        return replace(
            self,
            start=start,
            end=end,
            source_start=pairs[0].source_start,
            source_end=pairs[-1].source_end,
            runs=tuple(run for run in self.runs if start <= run.start and run.end <= end),
            pairs=pairs,
        )

    def _cut(self, run: Run, start: int, end: int) -> Run:
        if start > run.start:
            run = run._replace(start=start, source_start=start + self._shift(run, start).to_start)
        if end < run.end:
            run = run._replace(end=end, source_end=end + self._shift(run, end - 1).to_end)
        return run

    def _shift(self, run: Run, offset: int) -> Shift:
        if number := bisect_right(self.shifts, offset, key=lambda shift: shift.start):
            return self.shifts[number - 1]
        return Shift(run.start, run.source_start - run.start, run.source_start - run.start)

    def as_json(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in self.__slots__}
        fields |= {name: list(map(list, fields[name])) for name in ("runs", "shifts", "pairs")}
        if self.by_meaning:
            return fields | {"languages": list(self.languages)}
        del fields["pairs"], fields["languages"]
        return fields

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Self:
        runs = tuple(Run(*run) for run in fields["runs"])
        shifts = tuple(Shift(*shift) for shift in fields["shifts"])
        pairs = tuple(Run(*pair) for pair in fields.get("pairs", ()))
        languages = tuple(fields.get("languages", ()))
        fields = {**fields, "runs": runs, "shifts": shifts, "pairs": pairs, "languages": languages}
        return cls(**fields)


@dataclass(frozen=True, slots=True)
class Region:
    """A stretch of the essay in which matches are shown but not scored."""

    start: int
    end: int
    reason: str
