"""Gives paragraphs their roles from styles, and from formatting that was done by hand.

An indent or a size means something only beside the rest of the document, so this runs last.
"""

import re
from collections.abc import Iterable
from itertools import groupby

from plagcheck.extract.paragraphs import Format, Group, Paragraph
from plagcheck.structure import Role

# Each trades roles that are missed against prose that is given one.
_LONGEST_HEADING = 120  # visible characters
_LONGEST_ENTRY = 250  # of a table of contents; a field that is never closed takes in prose too
_CLEARLY_LARGER = 1.15  # 14 points over 12, but not 12 over 11
_LEAST_INDENT = 12  # points; the smallest step of a word processor's indent button is 14
# The body's margin is the least that this share of the prose keeps to. More would take a long
# quotation for the body, and less a name block.
_SHARE_AT_MARGIN = 0.15

_DEEPEST_BY_HAND = 3  # levels of heading
_TYPED_BULLET = re.compile(r"[•◦▪‣●○■·\uf0a7\uf0b7]|[-–*] ")
_TYPED_NUMBER = re.compile(r"\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})[.)] ")


def assign_roles(paragraphs: list[Paragraph]) -> None:
    """Leaves alone the paragraphs that a parser gave no format."""
    formatted = [(each, each.format) for each in paragraphs if each.format and each.ink]
    for paragraph, form in formatted:
        if not paragraph.role:
            paragraph.role, paragraph.number = _stated_role(paragraph, form)
    _group_contents([paragraph for paragraph, _ in formatted])
    body = [(paragraph, form) for paragraph, form in formatted if not paragraph.groups]
    _find_headings([paragraph for paragraph, _ in body])
    _find_indented([(paragraph, form) for paragraph, form in body if not paragraph.role])
    for paragraph, _ in formatted:
        if paragraph.role in (Role.TITLE, Role.HEADING) and paragraph.is_bold:
            paragraph.runs = [run for run in paragraph.runs if run.role is not Role.STRONG]


def _stated_role(paragraph: Paragraph, form: Format) -> tuple[Role | None, int]:
    if form.role in (Role.TITLE, Role.HEADING, Role.CAPTION):
        return form.role, form.level
    # Prose often has an outline level by accident, which does not change how it looks.
    if form.outline and paragraph.ink <= _LONGEST_HEADING:
        return Role.HEADING, form.outline
    if form.listed:
        return form.listed, form.depth
    return (form.role, form.level) if form.role is not Role.CONTENTS else (None, 0)


def _group_contents(paragraphs: list[Paragraph]) -> None:
    def place(paragraph: Paragraph) -> tuple[Group, ...] | None:
        styled = paragraph.format and paragraph.format.role is Role.CONTENTS
        is_entry = (styled or paragraph.in_contents) and paragraph.ink <= _LONGEST_ENTRY
        return paragraph.groups if is_entry else None

    for outer, entries in groupby(paragraphs, place):
        if outer is not None:
            groups = (*outer, Group(Role.CONTENTS))
            for entry in entries:
                entry.groups = groups


def _find_headings(body: list[Paragraph]) -> None:
    prose = [each for each in body if each.role not in (Role.TITLE, Role.HEADING)]
    # Small print, such as that of a long list of references, must not set the standard.
    large = _CLEARLY_LARGER * _quantile(((each.size, each.ink) for each in prose), 0.7)
    bold_is_usual = _quantile(((each.is_bold, each.ink) for each in prose), 0.3)
    headings = [
        each
        for each in prose
        if each.role in (None, Role.NUMBERED_ITEM)
        and each.ink <= _LONGEST_HEADING
        and (each.size >= large or (each.is_bold and not bold_is_usual))
    ]
    sizes = sorted({each.size for each in headings}, reverse=True)[: _DEEPEST_BY_HAND - 1]
    for heading in headings:
        heading.role, heading.number = Role.HEADING, 1 + sum(s > heading.size for s in sizes)


def _find_indented(prose: list[tuple[Paragraph, Format]]) -> None:
    edges = ((form.indent, each.ink) for each, form in prose if form.first_line >= 0)
    margin = _quantile(edges, _SHARE_AT_MARGIN)
    for paragraph, form in prose:
        if form.indent < margin + _LEAST_INDENT:
            continue
        if _TYPED_BULLET.match(paragraph.text):
            paragraph.role, paragraph.number = Role.LIST_ITEM, 1
        elif _TYPED_NUMBER.match(paragraph.text):
            paragraph.role, paragraph.number = Role.NUMBERED_ITEM, 1
        elif form.first_line > -_LEAST_INDENT / 2:  # more is a hanging indent
            paragraph.role = Role.BLOCK_QUOTE


def _quantile(weighted: Iterable[tuple[float, int]], share: float) -> float:
    ordered = sorted(weighted)
    left = share * sum(weight for _, weight in ordered)
    for value, weight in ordered:
        left -= weight
        if left <= 0:
            return value
    return 0
