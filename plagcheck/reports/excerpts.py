"""Cuts a source's text down to what a reader is given, and moves the passages' offsets with it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from plagcheck.engine.passages import Passage, Run
from plagcheck.structure import Span, Structure, clipped

OMISSION = "\n\n[…]\n\n"
BETWEEN_RUNS = " […] "
WITHHELD = "…"


@dataclass(frozen=True, slots=True)
class Excerpts:
    """The passages' source offsets count within `text`."""

    text: str
    passages: list[Passage]
    structure: Structure = ()

    def of(self, passage: Passage) -> str:
        return self.text[passage.source_start : passage.source_end]


def around(
    source: str, passages: Sequence[Passage], context: int, structure: Structure = ()
) -> Excerpts:
    """The passages' stretches of the source, with up to `context` characters on either side."""
    windows: list[list[int]] = []
    for passage in sorted(passages, key=lambda passage: passage.source_start):
        start, end = _widen(source, passage.source_start, passage.source_end, context)
        if windows and start <= windows[-1][1]:
            windows[-1][1] = max(windows[-1][1], end)
        else:
            windows.append([start, end])

    parts, shifts, length = [], [], 0
    spans: list[Span] = []
    for start, end in windows:
        lead = OMISSION if start else ""
        shifts.append(length + len(lead) - start)
        spans += clipped(structure, start, end, length + len(lead))
        parts += [lead, source[start:end]]
        length += len(lead) + end - start
    if windows and source[windows[-1][1] :].strip():
        parts.append(OMISSION)
    starts = [start for start, _ in windows]
    moved = [_shift(p, shifts[bisect_right(starts, p.source_start) - 1]) for p in passages]
    return Excerpts("".join(parts), moved, spans)


def shared_words(essay: str, passages: Sequence[Passage]) -> Excerpts:
    """Only the words that both texts have. They are taken from the essay, so nothing can leak."""
    parts, moved, length = [], [], 0
    for passage in passages:
        first = length + len(OMISSION)
        runs: list[Run] = []
        for run in passage.runs:
            lead, words = BETWEEN_RUNS if runs else OMISSION, essay[run.start : run.end]
            parts += [lead, words]
            length += len(lead) + len(words)
            runs.append(Run(run.start, run.end, length - len(words), length))
        if not runs:  # a translation has none, and the page still needs a place to mark
            parts += [OMISSION, WITHHELD]
            length = first + len(WITHHELD)
        shown = replace(passage, source_start=first, source_end=length, runs=tuple(runs), pairs=())
        moved.append(shown)
    return Excerpts("".join(parts), moved)


def _widen(source: str, start: int, end: int, context: int) -> tuple[int, int]:
    """A cut falls at a space where there is one, so that no word is shown in part."""
    first, last = max(0, start - context), min(len(source), end + context)
    if first and (space := source.find(" ", first, start)) >= 0:
        first = space + 1
    if last < len(source) and (space := source.rfind(" ", end, last)) >= 0:
        last = space
    return first, last


def _shift(passage: Passage, by: int) -> Passage:
    return replace(
        passage,
        source_start=passage.source_start + by,
        source_end=passage.source_end + by,
        runs=_shift_runs(passage.runs, by),
        pairs=_shift_runs(passage.pairs, by),
    )


def _shift_runs(runs: Sequence[Run], by: int) -> tuple[Run, ...]:
    return tuple(
        Run(run.start, run.end, run.source_start + by, run.source_end + by) for run in runs
    )
