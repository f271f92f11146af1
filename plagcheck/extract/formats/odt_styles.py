"""How OpenDocument's styles add up to the look of text and the format of a paragraph."""

from plagcheck.extract.formats.package import (
    Element,
    attribute,
    child,
    descendants,
    holds,
    name,
    number,
)
from plagcheck.extract.formats.style_names import styled
from plagcheck.extract.paragraphs import Format
from plagcheck.extract.visibility import PLAIN, WHITE, Look, alike, hex_colour, is_bold, points
from plagcheck.structure import Role


class Styles:
    def __init__(self, *sheets: Element | None) -> None:
        self._styles = {
            (attribute(style, "family"), attribute(style, "name")): style
            for sheet in sheets
            for style in descendants(sheet, "style")
        }
        self._numbered = {
            (attribute(style, "name"), number(level, "level"))
            for sheet in sheets
            for style in descendants(sheet, "list-style")
            for level in descendants(style, "list-level-style-number")
        }
        self._looks: dict[tuple[str, str | None, Look], Look] = {}
        self._formats: dict[str | None, Format] = {}

    def has_backdrop(self, body: Element) -> bool:
        """Whether a picture or a coloured shape lies behind the text somewhere."""
        for shape in descendants(body, "frame", "custom-shape", "rect"):
            ancestry = self._ancestry("graphic", attribute(shape, "style-name"))
            layers = [attribute(child(s, "graphic-properties"), "run-through") for s in ancestry]
            if next(filter(None, layers), None) == "background" and (
                holds(shape, "image")
                or not alike(self.look(shape, "graphic", PLAIN).background, WHITE)
            ):
                return True
        return False

    def clip(self, frame: Element | None) -> str:
        ancestry = self._ancestry("graphic", attribute(frame, "style-name"))
        clips = (attribute(child(style, "graphic-properties"), "clip") for style in ancestry)
        return next(filter(None, clips), "")

    def look(self, element: Element, family: str, look: Look) -> Look:
        key = (family, attribute(element, "style-name"), look)
        if key not in self._looks:
            for style in reversed(self._ancestry(family, key[1])):
                for properties in style:
                    look = _lettered(properties, filled(properties, look))
            self._looks[key] = look
        return self._looks[key]

    def format(self, paragraph: Element) -> Format:
        form = self._paragraph_style(attribute(paragraph, "style-name"))
        if name(paragraph) == "h":
            return form._replace(role=Role.HEADING, level=number(paragraph, "outline-level", 1))
        item = paragraph.getparent()
        if item is None or name(item) != "list-item":
            return form
        lists = [attribute(each, "style-name") for each in item.iterancestors("{*}list")]
        numbered = (next(filter(None, lists), None), len(lists)) in self._numbered
        listed = Role.NUMBERED_ITEM if numbered else Role.LIST_ITEM
        return form._replace(listed=listed, depth=len(lists))

    def _paragraph_style(self, key: str | None) -> Format:
        if key not in self._formats:
            form = styled(key or "", Format())
            for style in reversed(self._ancestry("paragraph", key)):
                form = styled(attribute(style, "name") or "", form)
                form = form._replace(outline=number(style, "default-outline-level", form.outline))
                properties = child(style, "paragraph-properties")
                form = form.indented(
                    points(attribute(properties, "margin-left") or "", form.indent),
                    points(attribute(properties, "text-indent") or "", form.first_line),
                )
            self._formats[key] = form
        return self._formats[key]

    def _ancestry(self, family: str, key: str | None) -> list[Element]:
        ancestry: dict[str | None, Element] = {}
        while (family, key) in self._styles and key not in ancestry:
            ancestry[key] = self._styles[family, key]
            key = attribute(ancestry[key], "parent-style-name")
        return list(ancestry.values())


def filled(properties: Element, look: Look) -> Look:
    fill = attribute(properties, "fill")
    picture = child(properties, "background-image")
    if fill in ("gradient", "bitmap", "hatch") or (picture is not None and picture.attrib):
        return look._replace(background=None)
    if fill == "solid":
        return look._replace(background=hex_colour(attribute(properties, "fill-color")))
    colour = hex_colour(attribute(properties, "background-color"))
    return look._replace(background=colour) if colour and fill != "none" else look


def _lettered(properties: Element, look: Look) -> Look:
    if name(properties) != "text-properties":
        return look
    if display := attribute(properties, "display"):
        look = look._replace(vanished=display == "none")
    if (size := points(attribute(properties, "font-size") or "", look.size)) is not None:
        look = look._replace(size=size)
    inherited = look.complex_size or PLAIN.size
    if size := points(attribute(properties, "font-size-complex") or "", inherited):
        look = look._replace(complex_size=size)
    if weight := attribute(properties, "font-weight"):
        look = look._replace(bold=is_bold(weight))
    if slant := attribute(properties, "font-style"):
        look = look._replace(italic=slant != "normal")
    if attribute(properties, "use-window-font-color") == "true":
        return look._replace(colour=None)
    if colour := hex_colour(attribute(properties, "color")):
        return look._replace(colour=colour)
    return look
