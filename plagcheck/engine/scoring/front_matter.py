"""What a paper has around its text: page headers, the name block and the table of contents.

Each is made of short lines, and has a limit, since prose can be put there too.
"""

from collections.abc import Iterator
from itertools import groupby

import regex

from plagcheck.engine.passages import Region
from plagcheck.engine.text.layout import (
    LONGEST_HEADING_WORDS,
    SHORTEST_PARAGRAPH_WORDS,
    Layout,
    Line,
)
from plagcheck.structure import Role

LONGEST_LINE_WORDS = 25
LONGEST_MARGIN_WORDS = 80  # all headers and footers together
LONGEST_NAME_BLOCK_WORDS = 120  # a title page
# Lines of a name block in a row that have no particulars: a title and its subtitle.
MOST_TITLE_LINES = 2
LONGEST_ABBREVIATED_WORDS = 6  # a longer line that ends in a full stop is a sentence
FEWEST_CONTENTS_LINES = 3

_MARGINS = (Role.PAGE_HEADER, Role.PAGE_FOOTER)
_PARTICULAR = regex.compile(
    r"^[\p{L}\p{M} .'’/#-]{2,30}[:：]"  # Name:
    r"|\d{1,4}[./-]\d{1,2}[./-]\d{1,4}|\w\.?,? (?:19|20)\d\d\b|\d年"  # a date
    r"|\d{5}|\w@\w|\p{Lu}{2,4}[ -]?\d{2,4}"  # an id, an address, a course
    r"|^(?:\p{Lu}\p{L}+\.? ){1,3}\d{1,4}\p{L}?\b"  # English 101, Year 9B
    r"|^(?:[Bb]y )?\p{Lu}[\p{L}\p{M}'’-]*\.?,?(?: (?:\p{Ll}{2,3} )?\p{Lu}[\p{L}\p{M}'’-]*\.?){1,4}$"
    r"|(?i:^(?:submitted|presented|supervised|in partial|an? (?:thesis|dissertation|essay))\b)"
)
_WORDS = regex.compile(r"\p{L}{4,}")
_LEADER = regex.compile(r"(?:[.·…_]\s?){3}\s{0,3}\w{1,4}$")
_PAGE_NUMBER = regex.compile(r"[\s.·…_]\d{1,4}$")
_LETTERS = regex.compile(r"\p{L}+")


def page_margins(layout: Layout) -> Iterator[Region]:
    words = 0
    for line in layout.lines:
        if layout.has(line, *_MARGINS) and line.words <= LONGEST_LINE_WORDS:
            words += line.words
            if words <= LONGEST_MARGIN_WORDS:
                yield Region(line.start, line.end, "page_header")


def name_block(layout: Layout) -> Iterator[Region]:
    """The lines that open a paper with who, for whom and when, and its title."""
    block: list[Line] = []
    kept = particulars = 0
    for line in (line for line in layout.lines if not layout.has(line, *_MARGINS)):
        words = line.words + sum(earlier.words for earlier in block)
        if words > LONGEST_NAME_BLOCK_WORDS or not _is_label(layout, line):
            break
        block.append(line)
        brief = line.words <= LONGEST_HEADING_WORDS or _is_capitalised(line)
        particular = brief and bool(_PARTICULAR.search(line.text))
        particulars += particular
        if particular or _is_capitalised(line) or layout.has(line, Role.TITLE):
            kept = len(block)
        elif len(block) - kept > MOST_TITLE_LINES:
            break
    if len(block) == kept + 1:
        kept += 1  # the title; more such lines are verse or a list
    if particulars and kept > 1:
        yield Region(block[0].start, block[kept - 1].end, "name_block")


def _is_label(layout: Layout, line: Line) -> bool:
    if line.words > LONGEST_LINE_WORDS or layout.has(line, Role.LIST_ITEM, Role.CONTENTS):
        return False
    if line.text.endswith(("?", "؟", "？")) or layout.has(line, Role.TITLE):
        return True
    return not line.ends_sentence or (
        line.words <= LONGEST_ABBREVIATED_WORDS and _is_capitalised(line)
    )


def _is_capitalised(line: Line) -> bool:
    words = _WORDS.findall(line.text)
    return 4 * sum(word[0].isupper() for word in words) >= 3 * len(words)


def contents(layout: Layout) -> Iterator[Region]:
    """Lines in a row that each point to a page, or to a heading further on."""
    lines = layout.lines
    titles = [_title(line) for line in lines]
    headings = {
        title: number
        for number, title in enumerate(titles[:-1])
        if layout.has(lines[number], Role.HEADING)
        or lines[number + 1].words >= SHORTEST_PARAGRAPH_WORDS
    }

    def is_listed(number: int) -> bool:
        line = lines[number]
        if not titles[number]:
            return False
        paged = layout.has(line, Role.CONTENTS) and _PAGE_NUMBER.search(line.text)
        return bool(paged or _LEADER.search(line.text)) or headings.get(titles[number], 0) > number

    for listed, run in groupby(range(len(lines)), is_listed):
        numbers = list(run)
        if listed and len(numbers) >= FEWEST_CONTENTS_LINES:
            first = numbers[0]
            headed = first and lines[first - 1].words <= 3 and not lines[first - 1].ends_sentence
            yield Region(lines[first - bool(headed)].start, lines[numbers[-1]].end, "contents")


def _title(line: Line) -> str:
    """Without its numbers. Empty for a line that is too long to be a heading."""
    if len(line.text) > 12 * LONGEST_LINE_WORDS or line.words > LONGEST_LINE_WORDS:
        return ""
    return " ".join(_LETTERS.findall(line.text.casefold()))
