"""Turns a text and the stretches to mark in it into paragraphs of HTML.

This is not a template because a thesis has tens of thousands of pieces.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise

import numpy as np
from django.utils.safestring import SafeString, mark_safe

Stretch = tuple[int, int]

# A line longer than this was not wrapped by hand, so the break after it ends a paragraph.
LONGEST_WRAPPED_LINE = 160
_BREAK = re.compile(r"\n(?:[^\S\n]*\n)*")
_WORD = re.compile(r"\w")


@dataclass(frozen=True, slots=True)
class Highlight:
    key: str
    start: int
    end: int
    shared: Sequence[Stretch]
    """The rest of the highlight is shown as edits."""
    attributes: Mapping[str, str]
    label: Mapping[str, str] = field(default_factory=dict)
    """Further attributes, for where it begins, and where it goes on after another."""


@dataclass(frozen=True, slots=True)
class Flagged:
    start: int
    end: int
    code: str
    label: str


class Painting:
    """Where highlights overlap, the one given first lies on top."""

    def __init__(
        self, text: str, highlights: Sequence[Highlight], flagged: Sequence[Flagged] = ()
    ) -> None:
        self.text, self.highlights, self.flagged = text, highlights, flagged
        self.owner = np.full(len(text), -1, np.int32)
        self.edited = np.zeros(len(text), np.bool_)
        for index, highlight in reversed(list(enumerate(highlights))):
            self.owner[highlight.start : highlight.end] = index
            self.edited[highlight.start : highlight.end] = False
            for start, end in _gaps(highlight):
                self.edited[start:end] = bool(_WORD.search(text, start, end))
        self.flag = np.full(len(text), -1, np.int32)
        for index, place in enumerate(flagged):
            self.flag[place.start : place.end] = index
        changes = np.diff(self.owner).astype(np.bool_) | np.diff(self.flag).astype(np.bool_)
        self.cuts = np.flatnonzero(changes | np.diff(self.edited)) + 1
        self._labelled = -1

    def visible(self) -> list[int]:
        """For each highlight, how many of its characters no other covers."""
        counts = np.bincount(self.owner + 1, minlength=len(self.highlights) + 1)
        return [int(count) for count in counts[1:]]

    def paragraphs(self, touching: Sequence[Stretch] | None = None) -> SafeString:
        """Each carries its offset, so that a page can swap single ones for a newer painting's."""
        wanted = np.full(len(self.text), touching is None)
        for start, end in touching or ():
            wanted[start:end] = True
        self._labelled = -1
        html = [
            f'<p dir="auto" data-at="{start}">{"".join(self._pieces(start, end))}</p>'
            for start, end in paragraphs(self.text)
            if wanted[start:end].any()
        ]
        return mark_safe("\n".join(html))

    def _pieces(self, first: int, last: int) -> Iterator[str]:
        inner = self.cuts[np.searchsorted(self.cuts, first, "right") : self.cuts.searchsorted(last)]
        current = -1
        for start, end in pairwise([first, *inner.tolist(), last]):
            if (owner := int(self.owner[start])) != current:
                if current >= 0:
                    yield "</mark>"
                if owner >= 0:
                    yield self._mark(owner, start, end)
                current = owner
            piece = escape(self.text[start:end], quote=False)
            if (flag := self.flag[start]) >= 0:
                place = self.flagged[flag]
                attributes = _attributes({"data-flag": place.code, "title": place.label})
                piece = f"<span{attributes}>{piece}</span>"
            yield f'<span class="edit">{piece}</span>' if self.edited[start] else piece
        if current >= 0:
            yield "</mark>"

    def _mark(self, owner: int, start: int, end: int) -> str:
        highlight = self.highlights[owner]
        attributes = {"data-match": highlight.key, "data-at": str(start), **highlight.attributes}
        # A full stop that shows between two other highlights needs no label.
        if owner != self._labelled and _WORD.search(self.text, start, end):
            self._labelled = owner
            attributes |= highlight.label
        return f"<mark{_attributes(attributes)}>"


def paragraphs(text: str) -> Iterator[Stretch]:
    start = line = 0
    for gap in _BREAK.finditer(text):
        if len(gap[0]) > 1 or gap.start() - line > LONGEST_WRAPPED_LINE:
            if gap.start() > start:
                yield start, gap.start()
            start = gap.end()
        line = gap.end()
    if start < len(text):
        yield start, len(text)


def _gaps(highlight: Highlight) -> Iterator[Stretch]:
    reached = highlight.start
    for start, end in sorted(highlight.shared):
        if start > reached:
            yield reached, min(start, highlight.end)
        reached = max(reached, end)
    if reached < highlight.end:
        yield reached, highlight.end


def _attributes(attributes: Mapping[str, str]) -> str:
    return "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
