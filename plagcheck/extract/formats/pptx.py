"""PowerPoint: each slide in its order, title first, and then the speaker's notes."""

from plagcheck.extract import limits, refusals
from plagcheck.extract.formats import pictures
from plagcheck.extract.formats.alternatives import drawn_branch
from plagcheck.extract.formats.drawingml import Palette, write_graphic, write_text
from plagcheck.extract.formats.package import (
    Element,
    Package,
    attribute,
    child,
    children,
    descendants,
    holds,
    name,
)
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import PLAIN, WHITE, Colour, Look, alike
from plagcheck.structure import Role

_PLACEHOLDERS = {"ctrTitle": Role.TITLE, "title": Role.HEADING, None: Role.LIST_ITEM}
_TABLE_ROLES = {"tbl": Role.TABLE, "tr": Role.TABLE_ROW, "tc": Role.TABLE_CELL}
_PLAIN_BACKGROUND = "1001"  # the first of a theme's backgrounds is its colour and nothing more


def read(package: Package, main: str, root: Element, story: Story) -> None:
    slides = list(children(child(root, "sldIdLst"), "sldId"))
    limits.check_pages(len(slides))
    deck = _Deck(package)
    for slide in slides:
        part = package.target(main, slide)
        if part is None:
            raise refusals.corrupt()
        deck.write_slide(part, story)


class _Deck:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._shared: dict[str, Element] = {}
        self._palette = Palette(None)

    def write_slide(self, part: str, story: Story) -> None:
        slide = self._package.xml(part)
        layout = self._package.linked(part, "slideLayout")
        master = layout and self._package.linked(layout, "slideMaster")
        theme = master and self._package.linked(master, "theme")
        layers = [slide, *(self._load(layer) for layer in (layout, master) if layer)]
        roles = (found for x in layers for found in descendants(x, "overrideClrMapping", "clrMap"))
        self._palette = Palette(self._load(theme) if theme else None, next(roles, None))

        look = Look(background=self._background(layers))
        shapes = child(slide, "cSld", "spTree")
        for shape in sorted(shapes if shapes is not None else (), key=_is_title, reverse=True):
            self._write(shape, part, story, look)
        if notes := self._package.linked(part, "notesSlide"):
            self._write(self._package.xml(notes), notes, story.transcript.note(), PLAIN)

    def _load(self, part: str) -> Element:
        if part not in self._shared:
            self._shared[part] = self._package.xml(part)
        return self._shared[part]

    def _background(self, layers: list[Element]) -> Colour | None:
        """Unknown where a picture or a coloured shape might lie behind the text."""
        colour: Colour | None = WHITE
        for layer in reversed(layers):
            if (stated := child(layer, "cSld", "bg", "bgPr")) is not None:
                colour = self._palette.colour(child(stated, "solidFill"))
            elif (themed := child(layer, "cSld", "bg", "bgRef")) is not None:
                plain = themed.get("idx") == _PLAIN_BACKGROUND
                colour = self._palette.colour(themed) if plain else None
        look = Look(background=colour)
        for layer in layers:
            fills = (self._palette.filled(x, look).background for x in descendants(layer, "sp"))
            if holds(layer, "pic") or not all(alike(fill, colour) for fill in fills):
                return None
        return colour

    def _write(self, element: Element, part: str, story: Story, look: Look) -> None:
        tag = name(element)
        if tag in ("sp", "grpSp", "graphicFrame", "pic"):
            if attribute(next(descendants(element, "cNvPr"), None), "hidden") in ("1", "true"):
                look = look._replace(vanished=True)
            placeholder = _placeholder_type(element)
            if placeholder in ("sldNum", "sldImg", "dt"):
                return
            if placeholder in ("ftr", "hdr"):
                story = story.transcript.footer()
        if tag in ("sp", "tc"):
            look = self._palette.filled(element, look)
        elif tag == "tbl" and child(element, "tblPr", "tableStyleId") is not None:
            look = look._replace(background=None)

        if tag == "txBody":
            write_text(element, story, look, self._palette, _role_of_text(element.getparent()))
        elif tag in ("relIds", "chart"):
            write_graphic(self._package, part, element, story, look, self._palette)
        elif tag == "AlternateContent":
            if (branch := drawn_branch(element)) is not None:
                self._write(branch, part, story, look)
        elif tag == "blip":
            pictures.write_office(self._package, part, element, story, look)
            story.end_paragraph()
        elif tag in _TABLE_ROLES:
            row = element.getparent()
            column = list(children(row, "tc")).index(element) if tag == "tc" else 0
            with story.within(_TABLE_ROLES[tag], column):
                for inner in element:
                    self._write(inner, part, story, look)
        else:
            for inner in element:
                self._write(inner, part, story, look)


def _placeholder_type(shape: Element | None) -> str | None:
    return attribute(child(shape, "nvSpPr", "nvPr", "ph"), "type")


def _role_of_text(shape: Element | None) -> Role | None:
    """A placeholder of no stated type is a slide's content, which templates give bullets."""
    if child(shape, "nvSpPr", "nvPr", "ph") is None:
        return None
    return _PLACEHOLDERS.get(_placeholder_type(shape))


def _is_title(shape: Element) -> bool:
    return _placeholder_type(shape) in ("title", "ctrTitle")
