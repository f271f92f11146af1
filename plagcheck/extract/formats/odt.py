"""OpenDocument text, with tracked changes accepted."""

from plagcheck.extract import refusals
from plagcheck.extract.formats import crops, pictures
from plagcheck.extract.formats.odt_styles import Styles, filled
from plagcheck.extract.formats.package import (
    Element,
    Package,
    attribute,
    child,
    descendants,
    holds,
    name,
    number,
)
from plagcheck.extract.paragraphs import column_span
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import PLAIN, WHITE, Look, alike
from plagcheck.structure import Role

_MANIFEST = "META-INF/manifest.xml"
_UNSEEN = {
    *("tracked-changes", "annotation", "note-citation", "ruby-text", "number", "page-number"),
    *("binary-data", "forms", "script", "event-listeners", "index-title-template"),
}
_DESCRIPTIONS = ("svg-compatible:1.0}title", "svg-compatible:1.0}desc")
_FAMILIES = {
    "p": "paragraph",
    "h": "paragraph",
    "span": "text",
    "a": "text",
    "section": "section",
    "table": "table",
    "table-row": "table-row",
    "table-cell": "table-cell",
}
_GROUPS = {
    "table": Role.TABLE,
    "table-row": Role.TABLE_ROW,
}
_CONTENTS = [f"{{*}}{tag}" for tag in ("table-of-content", "illustration-index", "table-index")]
_OTHER_KINDS = {"spreadsheet": "spreadsheet", "presentation": "slides"}


def read(package: Package, story: Story) -> None:
    if _MANIFEST in package and holds(package.xml(_MANIFEST), "encryption-data"):
        raise refusals.password_protected()
    content = package.xml("content.xml")
    body = child(content, "body")
    if body is None:
        raise refusals.corrupt()
    if len(body) and name(body[0]) in (*_OTHER_KINDS, "drawing", "chart", "database"):
        raise refusals.unsupported(_OTHER_KINDS.get(name(body[0]), "other"))

    shared = package.xml("styles.xml") if "styles.xml" in package else None
    styles = Styles(child(shared, "styles"), child(content, "automatic-styles"))
    page = PLAIN
    for layout in descendants(shared, "page-layout-properties", "drawing-page-properties"):
        if not alike(filled(layout, PLAIN).background, WHITE):
            page = Look(background=None)
    if styles.has_backdrop(body):
        page = Look(background=None)
    _Writer(package, styles).inside(body, story, page)

    # Automatic styles are private to their part, and both parts number them alike.
    writer = _Writer(package, Styles(child(shared, "styles"), child(shared, "automatic-styles")))
    places = [kind + side for kind in ("header", "footer") for side in ("-first", "", "-left")]
    for margin in descendants(child(shared, "master-styles"), *places):
        if attribute(margin, "display") != "false":
            is_header = name(margin).startswith("header")
            transcript = story.transcript
            writer.inside(margin, transcript.header() if is_header else transcript.footer(), page)


class _Writer:
    def __init__(self, package: Package, styles: Styles) -> None:
        self._package, self._styles = package, styles
        self._column = 0
        self._spanned = 0  # covered cells that the last cell's span has counted already

    def inside(self, element: Element, story: Story, look: Look, inline: bool = False) -> None:
        if inline and element.text:
            story.add(element.text, look)
        for inner in element:
            self._write(inner, story, look, inline)
            if inline and inner.tail:
                story.add(inner.tail, look)

    def _write(self, element: Element, story: Story, look: Look, inline: bool) -> None:
        tag = name(element)
        if tag in _UNSEEN or element.tag.endswith(_DESCRIPTIONS):
            return
        if tag in _FAMILIES:
            look = self._styles.look(element, _FAMILIES[tag], look)
        if _is_switched_off(element, tag):
            look = look._replace(vanished=True)

        if tag in ("p", "h"):
            if any(
                _is_switched_off(x, name(x)) for x in element.iterchildren("{*}hidden-paragraph")
            ):
                look = look._replace(vanished=True)
            self.inside(element, story, look, inline=True)
            story.set_format(self._styles.format(element))
            if next(element.iterancestors(*_CONTENTS), None) is not None:
                story.mark_as_contents()
            story.end_paragraph()
        elif tag in ("s", "tab"):
            story.add(" ")
        elif tag == "line-break":
            story.break_line()
        elif tag == "note-body":
            self.inside(element, story.add_note(look), _afresh(look))
        elif tag in _GROUPS:
            with story.within(_GROUPS[tag]):
                self._column = self._spanned = 0
                self.inside(element, story, look, inline)
        elif tag == "table-cell":
            self._cell(element, story, look, inline)
        elif tag == "covered-table-cell":
            self._covered_cell(element, story, look, inline)
        elif ":drawing:" in element.tag and tag != "a":
            if tag == "image":
                clip = self._styles.clip(element.getparent())
                data = pictures.load(self._package, attribute(element, "href"), clip, story, look)
                pictures.write(data, story, crops.of_open_document(clip, data))
            if tag == "g" or holds(element, "image"):
                look = look._replace(background=None)
            self.inside(
                element, story.aside(), self._styles.look(element, "graphic", _afresh(look))
            )
            if not inline:
                story.end_paragraph()
        elif not tag.endswith("-source"):
            self.inside(element, story, look, inline and tag != "note")

    def _cell(self, cell: Element, story: Story, look: Look, inline: bool) -> None:
        column = self._column
        with story.within(Role.TABLE_CELL, column):
            self.inside(cell, story, look, inline)
        span = column_span(number(cell, "number-columns-spanned"))
        self._column, self._spanned = column + max(span, _repeats(cell)), span - 1

    def _covered_cell(self, cell: Element, story: Story, look: Look, inline: bool) -> None:
        """A place that a merged cell takes up, from the left or from a row above."""
        repeats = _repeats(cell)
        counted = min(repeats, self._spanned)
        column, spanned = self._column + repeats - counted, self._spanned - counted
        self.inside(cell, story, look._replace(vanished=True), inline)
        self._column, self._spanned = column, spanned


def _repeats(cell: Element) -> int:
    return column_span(number(cell, "number-columns-repeated"))


def _afresh(look: Look) -> Look:
    """Notes and shapes do not take the lettering of the place where they are anchored."""
    return Look(vanished=look.vanished, background=look.background)


def _is_switched_off(element: Element, tag: str) -> bool:
    if tag in ("hidden-text", "hidden-paragraph"):
        return attribute(element, "is-hidden") == "true"
    return tag == "section" and attribute(element, "display") == "none"
