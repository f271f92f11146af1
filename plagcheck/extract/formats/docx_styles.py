"""How Word's defaults, styles and direct formatting add up to the look of a run."""

from typing import Any

from plagcheck.extract.formats.docx_colours import Colours
from plagcheck.extract.formats.package import (
    Element,
    attribute,
    child,
    children,
    descendants,
    holds,
    name,
)
from plagcheck.extract.visibility import BLACK, WHITE, Colour, Look, alike, points

Changes = dict[str, Any]
"""Fields of a Look."""

_HIGHLIGHTS: dict[str, Colour] = {
    "white": WHITE,
    "black": BLACK,
    "yellow": (255, 255, 0),
    "green": (0, 255, 0),
    "cyan": (0, 255, 255),
    "magenta": (255, 0, 255),
    "blue": (0, 0, 255),
    "red": (255, 0, 0),
}
_TOGGLES = {"vanish": "vanished", "b": "bold", "i": "italic"}
_NARROWEST_PERCENT = 10  # letters squeezed below this width are a line
_CLEAREST = 90_000  # of 100,000: Word counts transparency where PowerPoint counts opacity


class Styles:
    def __init__(self, root: Element | None, colours: Colours) -> None:
        self._colours = colours
        self._styles = {attribute(style, "styleId"): style for style in children(root, "style")}
        self._defaults = self._run_changes(child(root, "docDefaults", "rPrDefault", "rPr"))
        self._default_key = next(
            (
                key
                for key, style in self._styles.items()
                if attribute(style, "type") == "paragraph"
                and attribute(style, "default") in ("1", "true", "on")
            ),
            None,
        )
        self._resolved: dict[str | None, Changes] = {}

    def key_of(self, properties: Element | None) -> str | None:
        """The id of a paragraph's style."""
        return attribute(child(properties, "pStyle")) or self._default_key

    def paragraph(self, properties: Element | None, look: Look) -> Look:
        changes = self._defaults | self._style(self.key_of(properties)) | self.shading(properties)
        return look._replace(**changes)

    def run(self, properties: Element | None, look: Look) -> Look:
        if properties is None:
            return look
        changes = self._run_changes(properties)
        if key := attribute(child(properties, "rStyle")):
            style = self._style(key)
            # A character style that hides, in a paragraph style that hides, shows again.
            toggled = {
                flag: getattr(look, flag) != style.get(flag, False) for flag in _TOGGLES.values()
            }
            changes = style | toggled | changes
        return look._replace(**changes) if changes else look

    def table(self, properties: Element | None, look: Look) -> Look:
        """Which cells a table style shades is not worked out: any dark one leaves all unknown."""
        for style in self.ancestry(attribute(child(properties, "tblStyle"))):
            shades = (self.shading(shade.getparent()) for shade in descendants(style, "shd"))
            if not all(alike(shade.get("background", WHITE), WHITE) for shade in shades):
                look = look._replace(background=None)
        return look._replace(**self.shading(properties))

    def _style(self, key: str | None) -> Changes:
        if key not in self._resolved:
            changes: Changes = {}
            for style in reversed(self.ancestry(key)):
                changes |= self.shading(child(style, "pPr"))
                changes |= self._run_changes(child(style, "rPr"))
            self._resolved[key] = changes
        return self._resolved[key]

    def ancestry(self, key: str | None) -> list[Element]:
        ancestry: dict[str, Element] = {}
        while key and key in self._styles and key not in ancestry:
            ancestry[key] = self._styles[key]
            key = attribute(child(ancestry[key], "basedOn"))
        return list(ancestry.values())

    def shading(self, properties: Element | None) -> Changes:
        shade = child(properties, "shd")
        if shade is None:
            return {}
        pattern = attribute(shade) or "clear"
        if pattern == "solid":
            return {"background": self._colours.ink(shade, "color") or BLACK}
        if pattern not in ("clear", "nil"):
            return {"background": None}
        fill = self._colours.fill(shade)
        return {"background": fill} if fill else {}

    def _run_changes(self, properties: Element | None) -> Changes:
        changes: Changes = {}
        last: Changes = {}  # what overrides other properties, wherever it stands among them
        for setting in properties if properties is not None else ():
            match name(setting):
                case "vanish" | "b" | "i" as tag:
                    changes[_TOGGLES[tag]] = is_on(setting)
                case "cs" | "rtl":
                    changes["all_complex"] = changes.get("all_complex") or is_on(setting)
                case "color":
                    changes["colour"] = self._colours.ink(setting)
                case "sz" | "szCs" as tag:
                    size = attribute(setting) or ""
                    # Word takes a size of 0 as none given.
                    if size_in_points := int(size) / 2 if size.isdecimal() else points(size, 0):
                        changes["size" if tag == "sz" else "complex_size"] = size_in_points
                case "w":
                    width = (attribute(setting) or "").rstrip("%")
                    if width.isdecimal() and 0 < int(width) < _NARROWEST_PERCENT:
                        last |= {"size": 0, "complex_size": 0}
                case "shd":
                    changes |= self.shading(properties)
                case "highlight" if attribute(setting) != "none":
                    last["background"] = _HIGHLIGHTS.get(attribute(setting) or "")
                case "textFill":
                    last = self._text_fill(setting) | last
                case "textOutline" if holds(setting, "solidFill", "gradFill"):
                    last |= {"colour": None, "transparent": False}
        return changes | last

    def _text_fill(self, fill: Element) -> Changes:
        clearness = attribute(next(descendants(child(fill, "solidFill"), "alpha"), None)) or ""
        if holds(fill, "noFill") or (clearness.isdecimal() and int(clearness) > _CLEAREST):
            return {"transparent": True}
        if colour := self._colours.palette.colour(child(fill, "solidFill")):
            return {"colour": colour}
        return {"colour": None} if holds(fill, "gradFill") else {}


def is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch) not in ("0", "false", "off")
