"""Sets a text's paragraphs as its paper had them: headings, lists, tables, quotations and notes.

Every paragraph is a `p` with its offset, whatever stands around it, so that a page can swap the
marks in one and leave the rest alone.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from plagcheck.engine.text.layout import paragraphs
from plagcheck.structure import INLINE, Role, Span, Structure

DEEPEST_LIST = 6
MOST_EMPTY_CELLS = 50
_OWN_MARKER = re.compile(
    r"[-*•‣◦▪–·]\s|[(\[]?(?:\d{1,3}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]{1,4})[.)\]]\s"
)
_LISTS = {Role.LIST_ITEM: "ul", Role.NUMBERED_ITEM: "ol"}
_GROUPS = {
    Role.PAGE_HEADER: ("div", ' class="page-margin"'),
    Role.PAGE_FOOTER: ("div", ' class="page-margin"'),
    Role.CONTENTS: ("div", ' class="contents"'),
    Role.TABLE: ("table", ""),
    Role.TABLE_ROW: ("tr", ""),
    Role.TABLE_CELL: ("td", ""),
}


class _Element(NamedTuple):
    """Neighbouring paragraphs share an element that is equal for both."""

    tag: str
    attributes: str = ""
    span: Span | None = None


class Paragraph(NamedTuple):
    start: int
    end: int
    spans: list[Span]
    """Those around it, the outermost first."""


def blocks(text: str, structure: Structure) -> Iterator[Paragraph]:
    spans = [span for span in structure if span.role not in INLINE]
    edges = sorted({edge for span in spans for edge in (span.start, span.end)})
    around: list[Span] = []
    entered = 0
    for first, last in paragraphs(text):
        inner = edges[bisect_right(edges, first) : bisect_left(edges, last)]
        for start, end in pairwise([first, *inner, last]):
            words = text[start:end]
            if inner and not words.strip():
                continue
            if inner:
                start, end = end - len(words.lstrip()), start + len(words.rstrip())
            while entered < len(spans) and spans[entered].start <= start:
                around.append(spans[entered])
                entered += 1
            around = [span for span in around if span.end > start]
            yield Paragraph(start, end, list(around))


def typeset(text: str, structure: Structure, content: Callable[[int, int], str]) -> Iterator[str]:
    """`content` gives the HTML of the words between two offsets."""
    opened: list[_Element] = []
    for paragraph in blocks(text, structure):
        wanted = _elements(text, paragraph, opened)
        kept = 0
        while kept < min(len(opened), len(wanted)) and opened[kept] == wanted[kept]:
            kept += 1
        yield from (f"</{element.tag}>" for element in reversed(opened[kept:]))
        for depth, element in enumerate(wanted[kept:], kept):
            before = opened[depth] if depth == kept < len(opened) else None
            yield f"{_empty_cells(before, element)}<{element.tag}{element.attributes}>"
        yield tagged(paragraph, content)
        opened = wanted
    yield from (f"</{element.tag}>" for element in reversed(opened))


def tagged(paragraph: Paragraph, content: Callable[[int, int], str]) -> str:
    look = ""
    for span in paragraph.spans:
        if span.role in (Role.TITLE, Role.HEADING):
            level = 0 if span.role is Role.TITLE else min(max(span.number, 1), 3)
            look = f' class="level-{level}" role="heading" aria-level="{level + 3}"'
        elif span.role is Role.CAPTION:
            look = ' class="caption"'
    words = content(paragraph.start, paragraph.end)
    return f'<p dir="auto" data-at="{paragraph.start}"{look}>{words}</p>'


def _elements(text: str, paragraph: Paragraph, opened: list[_Element]) -> list[_Element]:
    elements = []
    for span in paragraph.spans:
        if span.role in _GROUPS:
            elements.append(_Element(*_GROUPS[span.role], span))
        elif span.role is Role.NOTE:
            numbered = span.number and not text.startswith(str(span.number), span.start)
            number = f' data-note="{span.number:d}"' if numbered else ""
            elements.append(_Element("div", f' class="note"{number}', span))
        elif span.role is Role.BLOCK_QUOTE:
            elements.append(_Element("blockquote", ' dir="auto"'))
        elif span.role in _LISTS:
            # The items that this one is nested in stay open.
            outer = opened[len(elements) :] if opened[: len(elements)] == elements else []
            lists = [n for n, element in enumerate(outer) if element.tag == "li"]
            parents = lists[: min(max(span.number, 1), DEEPEST_LIST) - 1]
            elements += outer[: parents[-1] + 1] if parents else []
            marked = ' class="marked"' if _OWN_MARKER.match(text, span.start) else ""
            elements += [_Element(_LISTS[span.role], ' dir="auto"'), _Element("li", marked, span)]
    return elements


def _empty_cells(before: _Element | None, cell: _Element) -> str:
    if cell.tag != "td" or not cell.span:
        return ""
    filled = before.span.number + 1 if before and before.span else 0
    return "<td></td>" * min(cell.span.number - filled, MOST_EMPTY_CELLS)
