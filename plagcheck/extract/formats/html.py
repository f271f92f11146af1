"""Web pages, as a browser without scripts or a network would show them."""

import re
from collections.abc import Callable
from typing import NamedTuple

import webencodings
from selectolax.lexbor import LexborHTMLParser, LexborNode

from plagcheck.extract import charsets
from plagcheck.extract.formats import css, html_roles, pictures
from plagcheck.extract.paragraphs import Format, Group
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import BLACK, WHITE, Look
from plagcheck.structure import Role

_UNSEEN = {
    *("head", "title", "script", "style", "template", "noscript", "noframes", "iframe", "desc"),
    *("select", "datalist", "rt", "rp", "annotation", "annotation-xml", "xml", "video", "audio"),
}
_BLOCKS = {
    *("address", "article", "aside", "blockquote", "body", "caption", "center", "dd", "details"),
    *("div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3"),
    *("h4", "h5", "h6", "header", "hr", "legend", "li", "main", "nav", "ol", "p", "pre"),
    *("section", "summary", "table", "td", "text", "textarea", "th", "tr", "ul", "button"),
}
_BLOCK_DISPLAYS = ("block", "flex", "grid", "list-item", "table")
_MARK = re.compile(r"\[?[0-9ivx*]{1,4}\]?")
_DECLARATION = re.compile(
    r"""<(?:meta\s[^>]{0,500}?charset|\?xml\s[^>]{0,100}?encoding)\s*=\s*["']?\s*([\w:.-]+)""",
    re.IGNORECASE,
)
# XHTML may close these at once, which an HTML parser takes as open to the end of the page.
_SELF_CLOSED = re.compile(r"<(?:title|script|style|textarea|iframe)\b[^<>]*/>", re.IGNORECASE)
_EMPTY_ELEMENT = re.compile(r"<(a|span|div|p|i|b|em|strong)(\s[^<>]*|)/>")


def read(data: bytes, story: Story, label: str | None = None) -> None:
    write(decoded(data, label), story)


def decoded(data: bytes, label: str | None) -> str:
    """`label` names the encoding, where something around the page states it."""
    if not label and (declaration := _DECLARATION.search(charsets.opening(data))):
        label = declaration[1]
    encoding = webencodings.lookup(label or "")
    known = encoding and not encoding.name.startswith(("x-", "replacement"))
    return charsets.decode(data, encoding.name if known else None)


def write(markup: str, story: Story, sheets: Callable[[str], str | None] | None = None) -> None:
    """`sheets` gives a linked style sheet by its address, for a page that is part of a book."""
    markup = _SELF_CLOSED.sub("", markup).replace("\0", " ")
    page = LexborHTMLParser(_EMPTY_ELEMENT.sub(r"<\1\2></\1>", markup) if sheets else markup)
    for link in page.css("link[rel~=stylesheet i]") if sheets else ():
        if sheets and (sheet := sheets(link.attributes.get("href") or "")) is not None:
            link.replace_with(_style_element(page, sheet))
    cascade = css.Cascade(page)
    # A style sheet that is not in the file could put any colour behind the text, or on it.
    complete = not page.css_first("link[rel~=stylesheet i]") and "@import" not in markup
    start = Look(colour=BLACK, background=WHITE) if complete else Look(background=None)

    _Page(cascade, story).write(page.root, start)


def _style_element(page: LexborHTMLParser, sheet: str) -> LexborNode:
    element = page.create_node("style")
    element.insert_child(sheet)
    return element


class _Setting(NamedTuple):
    """What an element hands down to those inside it."""

    look: Look
    form: Format
    keep_lines: bool = False
    note: int | None = None
    """The note that the text refers to."""


class _BlockEnd(NamedTuple):
    group: Group | None
    next_column: int | None


class _Page:
    def __init__(self, cascade: css.Cascade, story: Story) -> None:
        self._cascade, self._story = cascade, story
        self._column = 0
        # A stack rather than recursion, since unclosed tags nest by the thousand.
        self._stack: list[tuple[LexborNode | _BlockEnd, _Setting]] = []

    def write(self, root: LexborNode | None, look: Look) -> None:
        self._stack = [(root, _Setting(look, Format()))] if root else []
        while self._stack:
            node, setting = self._stack.pop()
            if isinstance(node, _BlockEnd):
                self._end_block(node)
            elif node.is_text_node:
                self._add(node.text_content or "", setting)
            elif node.tag == "br":
                self._story.break_line()
            elif node.is_element_node and node.tag not in _UNSEEN:
                self._enter(node, setting)

    def _enter(self, node: LexborNode, setting: _Setting) -> None:
        look, form, keep_lines, note = setting
        style = self._cascade.style(node)
        if node.tag == "del" and style.get("text-decoration") != "none":
            return
        if node.tag == "a":
            look, note = look._replace(colour=None), html_roles.note_referred_to(node)
        look = css.apply(style, html_roles.stressed(node.tag or "", look))
        if node.tag in ("html", "body"):  # hidden only until the page's scripts have run
            look = look._replace(vanished=False, transparent=False)
        if node.tag == "img" and not (look.vanished or look.transparent):
            pictures.write_address(node.attributes.get("src") or "", self._story)
        keep_lines |= node.tag == "pre" or style.get("white-space", "").startswith("pre")
        if _is_block(node, style):
            form = html_roles.block_format(node, style, form)
            self._stack.append((self._begin_block(node), setting))
        inner = _Setting(look, form, keep_lines, note)
        self._stack += ((each, inner) for each in reversed(list(node.iter(include_text=True))))

    def _begin_block(self, node: LexborNode) -> _BlockEnd:
        self._story.end_paragraph()
        if node.tag == "tr":
            self._column = 0
        if group := html_roles.group_of(node, self._column):
            self._story.open(group.role, group.number)
        is_cell = group and group.role is Role.TABLE_CELL
        return _BlockEnd(group, self._column + html_roles.columns_of(node) if is_cell else None)

    def _end_block(self, end: _BlockEnd) -> None:
        self._story.end_paragraph()
        if end.group:
            self._story.close(end.group.role)
        if end.next_column is not None:
            self._column = end.next_column

    def _add(self, text: str, setting: _Setting) -> None:
        story = self._story
        if text.strip():
            in_note = story.is_within(Role.NOTE)  # where it is an item of the list of notes
            story.set_format(setting.form._replace(listed=None) if in_note else setting.form)
        if setting.note and _MARK.fullmatch(text):
            story.mark_note(setting.note, text, setting.look)
            return
        first, *others = text.split("\n") if setting.keep_lines else [text]
        story.add(first, setting.look)
        for line in others:
            story.break_line()
            story.add(line, setting.look)


def _is_block(node: LexborNode, style: css.Style) -> bool:
    display = style.get("display", "")
    if display in ("inline", "none"):
        return False
    return node.tag in _BLOCKS or display.startswith(_BLOCK_DISPLAYS)
