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

from plagcheck.pages.report import typesetting
from plagcheck.structure import Role, Structure

Stretch = tuple[int, int]

_WORD = re.compile(r"\w")
_EDIT = re.compile(r"\w(?:.*\w)?", re.DOTALL)
_TAGS = {Role.EMPHASIS: "em", Role.STRONG: "strong", Role.NOTE_MARK: "sup"}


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
        self,
        text: str,
        highlights: Sequence[Highlight],
        flagged: Sequence[Flagged] = (),
        structure: Structure = (),
    ) -> None:
        self.text, self.highlights, self.flagged = text, highlights, flagged
        self.owner = np.full(len(text), -1, np.int32)
        self.edited = np.zeros(len(text), np.bool_)
        for index, highlight in reversed(list(enumerate(highlights))):
            self.owner[highlight.start : highlight.end] = index
            self.edited[highlight.start : highlight.end] = False
            for start, end in _gaps(highlight):
                if words := _EDIT.search(text, start, end):
                    self.edited[words.start() : words.end()] = True
        self.flag = np.full(len(text), -1, np.int32)
        for index, place in enumerate(flagged):
            self.flag[place.start : place.end] = index
        self.structure = structure
        self.styled = {role: np.zeros(len(text), np.bool_) for role in _TAGS}
        self.notes: dict[int, list[int]] = {}
        """The marks that are not in the text, by the offset that they follow."""
        for span in structure:
            if span.role is Role.NOTE_MARK and span.start == span.end:
                self.notes.setdefault(span.end, []).append(span.number)
            elif span.role in _TAGS:
                self.styled[span.role][span.start : span.end] = True
        layers = (self.owner, self.flag, self.edited, *self.styled.values())
        changes = np.logical_or.reduce([layer[1:] != layer[:-1] for layer in layers])
        self.cuts = np.union1d(np.flatnonzero(changes) + 1, np.array(list(self.notes), np.int64))
        self._labelled = -1

    def visible(self) -> list[int]:
        """For each highlight, how many of its characters no other covers."""
        counts = np.bincount(self.owner + 1, minlength=len(self.highlights) + 1)
        return [int(count) for count in counts[1:]]

    def paragraphs(self, touching: Sequence[Stretch] | None = None) -> SafeString:
        """All in their layout, or only the bare ones that touch these stretches, for swapping."""
        self._labelled = -1
        if touching is None:
            return mark_safe(
                "\n".join(typesetting.typeset(self.text, self.structure, self._content))
            )
        wanted = np.zeros(len(self.text), np.bool_)
        for start, end in touching:
            wanted[start:end] = True
        touched = (
            typesetting.tagged(paragraph, self._content)
            for paragraph in typesetting.blocks(self.text, self.structure)
            if wanted[paragraph.start : paragraph.end].any()
        )
        return mark_safe("".join(touched))

    def _content(self, first: int, last: int) -> str:
        return "".join(self._pieces(first, last))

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
            for role, tag in _TAGS.items():
                if self.styled[role][start]:
                    piece = f"<{tag}>{piece}</{tag}>"
            if (flag := self.flag[start]) >= 0:
                place = self.flagged[flag]
                attributes = _attributes({"data-flag": place.code, "title": place.label})
                piece = f"<span{attributes}>{piece}</span>"
            yield f'<span class="edit">{piece}</span>' if self.edited[start] else piece
            for number in self.notes.get(end, ()):
                yield f'<sup data-note="{number or "*"}"></sup>'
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
