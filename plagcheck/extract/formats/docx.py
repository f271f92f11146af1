"""Word's XML format, with tracked changes accepted."""

from typing import NamedTuple

from plagcheck.english import gettext_noop
from plagcheck.extract import formats, refusals
from plagcheck.extract.formats import pictures
from plagcheck.extract.formats.alternatives import drawn_branch
from plagcheck.extract.formats.docx_colours import Colours
from plagcheck.extract.formats.docx_paragraphs import ParagraphFormats
from plagcheck.extract.formats.docx_shapes import (
    is_backdrop,
    is_behind_text,
    is_preview,
    shows_document,
    vml_look,
)
from plagcheck.extract.formats.docx_styles import Styles, is_on
from plagcheck.extract.formats.drawingml import Palette, write_graphic, write_text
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
from plagcheck.extract.formats.word_fields import Fields
from plagcheck.extract.paragraphs import column_span
from plagcheck.extract.result import ExtractError
from plagcheck.extract.sniff import sniff
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import WHITE, Look
from plagcheck.structure import Role

# Deleted text, pronunciation guides and settings. Field codes and deleted text that stand
# elsewhere have elements of their own, which are never written.
_UNSEEN = {"del", "moveFrom", "rt", "pPr", "rPr", "sdtPr", "tblPr", "trPr", "tcPr", "sectPr"}
_CHARACTERS = {"tab": " ", "ptab": " ", "noBreakHyphen": "-"}
_VML_SHAPES = {"shape", "rect", "roundrect", "oval"}


class _Place(NamedTuple):
    part: str
    story: Story
    look: Look
    concealed: bool = False
    """Inside something hidden, which no formatting of the text itself can undo."""
    in_contents: bool = False

    @property
    def seen(self) -> Look:
        return self.look._replace(vanished=True) if self.concealed else self.look

    def enter(self, story: Story, look: Look) -> "_Place":
        return _Place(self.part, story, look, self.seen.vanished)


def read(package: Package, main: str, root: Element, story: Story) -> None:
    _Document(package, main, root).write(story)


class _Document:
    def __init__(self, package: Package, main: str, root: Element) -> None:
        self._package, self._main, self._root = package, main, root
        self._palette = Palette(package.linked_xml(main, "theme"))
        self._settings = package.linked_xml(main, "settings")
        self._colours = Colours(self._palette, self._settings)
        self._styles = Styles(package.linked_xml(main, "styles"), self._colours)
        self._formats = ParagraphFormats(self._styles, package.linked_xml(main, "numbering"))
        self._margins = {part: (kind, package.xml(part)) for kind, part in self._shown_margins()}
        self._page = self._page_look()
        self._notes = {
            (f"{kind}Reference", attribute(note, "id")): (part, note)
            for kind in ("footnote", "endnote")
            if (part := package.linked(main, f"{kind}s"))
            for note in package.xml(part)
        }
        self._fields = Fields()
        self._column = 0

    def write(self, story: Story) -> None:
        self._inside(self._root, _Place(self._main, story, self._page))
        for part, (kind, root) in self._margins.items():
            margin = story.transcript.header() if kind == "header" else story.transcript.footer()
            self._inside(root, _Place(part, margin, self._page))

    def _shown_margins(self) -> list[tuple[str, str]]:
        shown = {
            "first": any(map(is_on, descendants(self._root, "titlePg"))),
            "even": is_on(child(self._settings, "evenAndOddHeaders")),
        }
        return [
            (name(reference).removesuffix("Reference"), part)
            for reference in descendants(self._root, "headerReference", "footerReference")
            if shown.get(attribute(reference, "type") or "", True)
            and (part := self._package.target(self._main, reference))
        ]

    def _page_look(self) -> Look:
        roots = (self._root, *(root for _, root in self._margins.values()))
        anchors = (anchor for root in roots for anchor in descendants(root, "anchor"))
        background = child(self._root, "background")
        if holds(background, "fill") or any(
            is_behind_text(anchor) and is_backdrop(anchor, self._palette) for anchor in anchors
        ):
            return Look(background=None)
        colour = self._colours.ink(background, "color") or WHITE
        # Without this setting, some programs paint the page and others do not.
        is_sure = colour == WHITE or is_on(child(self._settings, "displayBackgroundShape"))
        return Look(background=colour if is_sure else None)

    def _inside(self, element: Element, place: _Place) -> None:
        for inner in element:
            tag = name(inner)
            if tag not in _UNSEEN:
                self._write(inner, tag, place)

    def _write(self, element: Element, tag: str, place: _Place) -> None:
        match tag:
            case "t":
                self._add(element.text or "", place)
            case "r":
                self._run(element, place)
            case "p":
                self._paragraph(element, place)
            case "br" | "cr":
                place.story.break_line()
            case "tab" | "ptab" | "noBreakHyphen":
                self._add(_CHARACTERS[tag], place)
            case "sym" | "symEx":
                self._add(_symbol(element), place)
            case "fldChar":
                self._field(attribute(element, "fldCharType"))
            case "footnoteReference" | "endnoteReference":
                self._note(tag, element, place)
            case "instrText":
                self._fields.add_code(element.text or "")
            case "sdt" if _is_contents(element):
                self._inside(element, place._replace(in_contents=True))
            case "tbl" | "tr" | "tc":
                self._table(element, tag, place)
            case "AlternateContent":
                if (branch := drawn_branch(element)) is not None:
                    self._inside(branch, place)
            case "altChunk":
                self._embed(element, place)
            case _:
                self._drawing(element, tag, place)

    def _table(self, element: Element, tag: str, place: _Place) -> None:
        if tag == "tbl":
            look = self._styles.table(child(element, "tblPr"), place.look)
            with place.story.within(Role.TABLE):
                self._inside(element, place._replace(look=look))
        elif tag == "tc":
            properties, column = child(element, "tcPr"), self._column
            look = place.look._replace(**self._styles.shading(properties))
            with place.story.within(Role.TABLE_CELL, column):
                self._inside(element, place._replace(look=look))
                place.story.end_paragraph()
            self._column = column + column_span(number(child(properties, "gridSpan")))
        elif child(element, "trPr", "del") is None:
            skipped = number(child(element, "trPr", "gridBefore"))
            self._column = column_span(skipped) if skipped else 0
            with place.story.within(Role.TABLE_ROW):
                self._inside(element, place)

    def _drawing(self, element: Element, tag: str, place: _Place) -> None:
        look = place.look
        if tag in ("anchor", "inline", "pict"):
            # A box with no fill shows what is under it: on a cover page, a picture or a shape.
            paragraph = next(element.iterancestors("{*}p"), element)
            covered = holds(paragraph, "imagedata", "group") or is_backdrop(
                paragraph, self._palette
            )
            look = look._replace(background=None) if covered else look
            hidden = attribute(child(element, "docPr"), "hidden") in ("1", "true")
            place = place._replace(concealed=place.concealed or hidden)
        elif tag == "wsp":
            look = self._palette.filled(element, look)
        elif tag in _VML_SHAPES:
            look = vml_look(element, look)
        elif tag == "txbxContent":
            outer, self._fields = self._fields, Fields()
            self._inside(
                element, place.enter(place.story.aside(), Look(background=look.background))
            )
            self._fields = outer
            return
        elif tag == "textpath":
            place.story.aside().add(element.get("string", ""), place.seen)
        elif tag == "txBody":
            write_text(element, place.story.aside(), place.seen, self._palette)
            return
        elif tag in ("relIds", "chart"):
            aside = place.story.aside()
            write_graphic(self._package, place.part, element, aside, place.seen, self._palette)
        elif tag in ("blip", "imagedata") and not is_preview(element):
            pictures.write_office(self._package, place.part, element, place.story, place.seen)
        elif tag == "OLEObject" and shows_document(element):
            self._embed(element, place._replace(story=place.story.aside()))
        if len(element):
            self._inside(element, place._replace(look=look))

    def _add(self, text: str, place: _Place) -> None:
        if not self._fields.in_code:
            place.story.add(text, place.seen)
            if place.in_contents or self._fields.in_contents:
                place.story.mark_as_contents()

    def _run(self, run: Element, place: _Place) -> None:
        if len(run) and name(run[0]) == "rPr":
            place = place._replace(look=self._styles.run(run[0], place.look))
        self._inside(run, place)

    def _paragraph(self, paragraph: Element, place: _Place) -> None:
        properties = child(paragraph, "pPr")
        look = self._styles.paragraph(properties, place.look)
        self._inside(paragraph, place._replace(look=look))
        self._fields.end_paragraph()
        place.story.set_format(self._formats.of(properties))
        if not holds(child(properties, "rPr"), "del", "moveFrom"):
            place.story.end_paragraph()

    def _field(self, mark: str | None) -> None:
        if mark == "begin":
            self._fields.begin()
        elif mark == "separate":
            self._fields.separate()
        else:
            self._fields.end()

    def _note(self, tag: str, reference: Element, place: _Place) -> None:
        if found := self._notes.pop((tag, attribute(reference, "id")), None):
            part, note = found
            outer, self._fields = self._fields, Fields()
            inner = place.enter(place.story.add_note(place.seen), self._page)
            self._inside(note, inner._replace(part=part))
            self._fields = outer

    def _embed(self, reference: Element, place: _Place) -> None:
        """A whole file that Word shows in place: a web page, RTF, text or another document."""
        place.story.end_paragraph()
        try:
            part = self._package.target(place.part, reference)
            if part is None:
                raise refusals.corrupt()
            data = self._package.read(part)
            formats.read(sniff(data, part), data, place.story)
        except ExtractError as error:
            if error.code == "too_large":
                raise
            place.story.transcript.notify(
                "unread_parts",
                gettext_noop("A file that is embedded in the document could not be read."),
            )
        place.story.end_paragraph()


def _is_contents(control: Element) -> bool:
    gallery = child(control, "sdtPr", "docPartObj", "docPartGallery")
    return attribute(gallery) == "Table of Contents"


def _symbol(symbol: Element) -> str:
    code = int(attribute(symbol, "char") or "20", 16)
    # These codes are positions in a font of pictures, not characters.
    return " " if 0xF000 <= code <= 0xF0FF else chr(code)
