"""Lists of references, and notes that cite.

The entries decide, and the heading has no say: a list is known under any heading or none, and
typing "References" hides nothing.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from plagcheck.engine.passages import Region
from plagcheck.engine.scoring.entries import LONGEST_ENTRY, Certainty, entry_at, reads_like_prose
from plagcheck.engine.text.layout import Layout, Line
from plagcheck.structure import Role, Structure

# Lines that may stand between two entries, or over the first: headings, entries with no year.
MOST_BETWEEN = 3
LONGEST_BETWEEN_WORDS = 16
LONGEST_HEADING_WORDS = 8
_NEXT_SENTENCE = re.compile(r"[.;。]\s+")
_SPACE = re.compile(r"\s*")
_FIELDS = re.compile(r"\w[.:]\s\w|\s[-–—]\s")


@dataclass
class _List:
    start: int
    end: int
    evidence: int
    headed: bool


def bibliographies(text: str, structure: Structure = ()) -> Iterator[Region]:
    return references(Layout(text, structure))


def references(layout: Layout) -> Iterator[Region]:
    body = [line for line in layout.lines if not layout.has(line, Role.NOTE, Role.PAGE_FOOTER)]
    for found in _lists(layout, body):
        # A heading near the paper's end is one more sign.
        closing = found.headed and len(layout.text) - found.end < found.start
        if found.evidence + closing >= Certainty.SURE:
            yield Region(found.start, found.end, "bibliography")
    for note in layout.spans(Role.NOTE):
        for start, end, _ in _entries(layout.text, note.start, note.end, anywhere=True):
            yield Region(start, end, "bibliography")


def _lists(layout: Layout, lines: list[Line]) -> list[_List]:
    lists: list[_List] = []
    between: list[Line] = []
    is_open = False
    for line in lines:
        entries = list(_entries(layout.text, line.start, line.end))
        if entries and not (is_open and len(between) <= MOST_BETWEEN):
            start = _heading_start(between, line.start)
            lists.append(_List(start, line.start, 0, headed=start < line.start))
        if entries:
            lists[-1].end = entries[-1][1]
            lists[-1].evidence += sum(certainty for *_, certainty in entries)
            is_open, between = lists[-1].end == line.end, []
        elif not _is_brief(line):
            is_open, between = False, []
        elif (
            is_open and not between and _FIELDS.search(line.text) and not _is_heading(layout, line)
        ):
            lists[-1].end = line.end
        else:
            between.append(line)
    return lists


def _entries(
    text: str, start: int, end: int, anywhere: bool = False
) -> Iterator[tuple[int, int, Certainty]]:
    """Those that the stretch begins with. `anywhere` also looks after each sentence of prose."""
    first = start
    while start < end:
        entry = entry_at(text[start : min(end, start + LONGEST_ENTRY + 1)])
        if entry and (anywhere or start == first or entry.certainty):
            yield start, start + entry.length, entry.certainty
            gap = _SPACE.match(text, start + entry.length, end)
        else:
            gap = _NEXT_SENTENCE.search(text, start, end) if anywhere else None
        start = gap.end() if gap else end


def _is_brief(line: Line) -> bool:
    if line.words > LONGEST_BETWEEN_WORDS:
        return False
    return not line.ends_sentence or not any(map(reads_like_prose, line.text.split(". ")))


def _is_heading(layout: Layout, line: Line) -> bool:
    return layout.has(line, Role.HEADING) or (
        line.words <= LONGEST_HEADING_WORDS and line.text[:1].isdigit()
    )


def _heading_start(above: list[Line], start: int) -> int:
    for line in reversed(above[-2:]):
        if line.words > LONGEST_HEADING_WORDS or (line.ends_sentence and line.words > 2):
            break
        start = line.start
    return start
