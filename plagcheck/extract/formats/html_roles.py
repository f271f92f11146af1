"""What a web page's tags, classes and styles say about the role of its text."""

import re

from selectolax.lexbor import LexborNode

from plagcheck.extract.formats import css
from plagcheck.extract.formats.style_names import styled
from plagcheck.extract.paragraphs import Format, Group, column_span
from plagcheck.extract.visibility import Look, points
from plagcheck.structure import Role

_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_BLOCK_ROLES = {"blockquote": Role.BLOCK_QUOTE, "caption": Role.CAPTION, "figcaption": Role.CAPTION}
_TABLE_ROLES = {"table": Role.TABLE, "tr": Role.TABLE_ROW}
_PAGE_ROLES = {
    **dict.fromkeys(("toc", "doc-toc"), Role.CONTENTS),
    "doc-pageheader": Role.PAGE_HEADER,
    "doc-pagefooter": Role.PAGE_FOOTER,
}
_NOTE_KINDS = {"footnote", "endnote", "rearnote", "doc-footnote", "doc-endnote"}
# The anchors of notes as pandoc, Word, LibreOffice, Google Docs and Wikipedia name them.
_NOTE_ID = re.compile(
    r"(?:fn|_?ftn|_?edn|sdfootnote|sdendnote|ftnt|cite_note)[-:]?(\d{1,4})(?:sym)?"
)


def stressed(tag: str, look: Look) -> Look:
    if tag in ("b", "strong", "th"):
        return look._replace(bold=True)
    return look._replace(italic=True) if tag in ("i", "em", "cite") else look


def block_format(node: LexborNode, style: css.Style, form: Format) -> Format:
    """`form` is that of the block around it."""
    tag = node.tag or ""
    if tag in _HEADINGS:
        form = form._replace(role=Role.HEADING, level=_HEADINGS[tag])
    elif tag in _BLOCK_ROLES:
        form = form._replace(role=_BLOCK_ROLES[tag], level=0)
    elif tag in ("ul", "ol"):
        listed = Role.NUMBERED_ITEM if tag == "ol" else Role.LIST_ITEM
        form = form._replace(listed=listed, depth=form.depth + 1 if form.listed else 1)
    if tag == "p" or tag in _HEADINGS:
        for title in (node.attributes.get("class") or "").split():
            form = styled(title.removeprefix("Mso"), form)
    lengths = (style.get("margin-left") or style.get("indent", ""), style.get("padding-left", ""))
    indent = sum(points(length, 12) or 0 for length in lengths)
    return form.indented(form.indent + indent, points(style.get("text-indent", ""), 12))


def group_of(node: LexborNode, column: int) -> Group | None:
    if node.tag in _TABLE_ROLES:
        return Group(_TABLE_ROLES[node.tag])
    if node.tag in ("td", "th"):
        return Group(Role.TABLE_CELL, column)
    attributes = node.attributes
    anchor = attributes.get("id") or ""
    kinds = f"{attributes.get('role')} {attributes.get('epub:type')}".split()
    if found := _NOTE_ID.fullmatch(anchor):
        return Group(Role.NOTE, int(found[1]))
    if _NOTE_KINDS.intersection(kinds):
        return Group(Role.NOTE)
    roles = (_PAGE_ROLES[kind] for kind in (*kinds, anchor.lower()) if kind in _PAGE_ROLES)
    return next(map(Group, roles), None)


def columns_of(cell: LexborNode) -> int:
    stated = cell.attributes.get("colspan") or ""
    return column_span(int(stated[:4]) if stated.isdecimal() else 1)


def note_referred_to(link: LexborNode) -> int | None:
    _, _, anchor = (link.attributes.get("href") or "").partition("#")
    found = _NOTE_ID.fullmatch(anchor)
    return int(found[1]) if found else None
