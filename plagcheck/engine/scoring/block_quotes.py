"""Quotations that are set as a block. Without a citation, a block is the writer's own prose."""

import re
from collections.abc import Iterator
from itertools import groupby

from plagcheck.engine.passages import Region
from plagcheck.engine.scoring.citations import citations, has_citation, is_noted
from plagcheck.engine.text.layout import SHORTEST_PARAGRAPH_WORDS, Layout, Line
from plagcheck.structure import Role

LONGEST_BLOCK_WORDS = 600  # more is no quotation, whatever cites it
# Characters at the end of the block, and of the sentence that leads into it, that may cite it.
CITING_END = 120
LEAD_IN = 250
LONGEST_CREDIT_WORDS = 15

_SENTENCE_END = re.compile(r"[\w)\]]{3}[.!?]\s+(?=[A-ZÀ-ÞА-Я])")
_BARE_PAGE = re.compile(r"[.!?]\W?\s\((?:\d{1,4}(?:[-–]\d{1,4})?|[A-ZÀ-Þ“\"][^()]{1,60})\)\.?$")
_CREDIT = re.compile(r"[—–―(]|--|Source:")


def block_quotations(layout: Layout) -> Iterator[Region]:
    marks = [span.start for span in layout.spans(Role.NOTE_MARK)]
    asides = (Role.NOTE, Role.PAGE_HEADER, Role.PAGE_FOOTER)
    lines = [line for line in layout.lines if not layout.has(line, *asides)]
    for is_block, run in groupby(range(len(lines)), lambda n: _is_block(layout, lines, n)):
        if not is_block:
            continue
        numbers = list(run)
        first, last = numbers[0], numbers[-1]
        if any(_leads_in(line, marks) for line in lines[max(first - 1, 0) : first]) or any(
            map(_is_credit, lines[last + 1 : last + 2])
        ):
            cited = last
        else:
            cited = max((n for n in numbers if _closes(lines[n], marks)), default=-1)
        block = lines[first : cited + 1]
        if sum(line.words for line in block) <= LONGEST_BLOCK_WORDS:
            yield from (Region(line.start, _before_citation(line), "quotation") for line in block)


def _is_block(layout: Layout, lines: list[Line], number: int) -> bool:
    line = lines[number]
    if layout.has(line, Role.BLOCK_QUOTE):
        return True
    # Pasted text has lost its indents, but only a block has its citation after the full stop.
    return (
        layout.guessed
        and number > 0
        and lines[number - 1].text.endswith((":", "："))
        and line.words >= SHORTEST_PARAGRAPH_WORDS
        and line.text.endswith(")")
        and layout.text[line.start : _before_citation(line)].rstrip().endswith((".", "!", "?"))
    )


def _closes(line: Line, marks: list[int]) -> bool:
    end = line.text[-CITING_END:]
    noted = is_noted(line.end - len(end), line.end, marks)
    return noted or has_citation(end) or bool(_BARE_PAGE.search(end)) or _is_credit(line)


def _leads_in(line: Line, marks: list[int]) -> bool:
    """A sentence that is left open for the block, and names its source."""
    if line.ends_sentence and not line.text.endswith("…"):
        return False
    sentence = _SENTENCE_END.split(line.text[-LEAD_IN:])[-1]
    is_open = ":" in sentence[-6:] or sentence[-1] in ",：…" or sentence[-1].isalpha()
    return is_open and (
        has_citation(sentence) or is_noted(line.end - len(sentence), line.end, marks)
    )


def _is_credit(line: Line) -> bool:
    return line.words <= LONGEST_CREDIT_WORDS and bool(_CREDIT.match(line.text))


def _before_citation(line: Line) -> int:
    """So that the report can say that the quotation is cited."""
    closing = (start for start, end in citations(line.text) if len(line.text) - end <= 1)
    return line.start + next(closing, len(line.text))
