"""The shapes, fills and text that Word and PowerPoint files have in common."""

from plagcheck.extract.formats.alternatives import is_drawn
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
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import BLACK, LEAST_OPACITY, WHITE, Colour, Look, hex_colour
from plagcheck.structure import Role

_NAMED = {"white": WHITE, "black": BLACK, "window": WHITE, "windowText": BLACK}
_USUAL_ROLES = {"bg1": "lt1", "tx1": "dk1", "bg2": "lt2", "tx2": "dk2"}
_BULLETS = {"buNone": None, "buChar": Role.LIST_ITEM, "buAutoNum": Role.NUMBERED_ITEM}
_OPAQUE = 100_000


class Palette:
    """Resolves colours through a theme. One that is tinted or shaded is left unknown."""

    def __init__(self, theme: Element | None, roles: Element | None = None) -> None:
        scheme = child(theme, "themeElements", "clrScheme")
        self._colours: dict[str, Colour | None] = {"lt1": WHITE, "dk1": BLACK}
        self._roles = _USUAL_ROLES | {
            str(role): str(slot) for role, slot in (roles.items() if roles is not None else ())
        }
        for slot in scheme if scheme is not None else ():
            self._colours[name(slot)] = self.colour(slot)

    def colour(self, fill: Element | None) -> Colour | None:
        if fill is None or not len(fill) or len(fill[0]):
            return None
        value = attribute(fill[0], "lastClr") or attribute(fill[0]) or ""
        if name(fill[0]) == "schemeClr":
            return self.named(value)
        return _NAMED.get(value) or hex_colour(value)

    def named(self, role: str) -> Colour | None:
        return self._colours.get(self._roles.get(role, role))

    def filled(self, shape: Element, look: Look) -> Look:
        """The look of text that lies on a shape or in a table cell."""
        for properties in shape:
            if name(properties) not in ("spPr", "tcPr"):
                continue
            for fill in properties:
                if name(fill) == "noFill":
                    return look
                if name(fill).endswith("Fill"):
                    solid = name(fill) == "solidFill"
                    return look._replace(background=self.colour(fill) if solid else None)
        styled = attribute(child(shape, "style", "fillRef"), "idx") not in (None, "0")
        return look._replace(background=None) if styled else look


def is_clear(fill: Element | None) -> bool:
    """Whether run properties leave the letters with neither fill nor outline."""
    opacity = attribute(next(descendants(child(fill, "solidFill"), "alpha"), None)) or ""
    faint = opacity.isdecimal() and int(opacity) < LEAST_OPACITY * _OPAQUE
    return (faint or child(fill, "noFill") is not None) and not _is_outlined(fill)


def _is_outlined(properties: Element | None) -> bool:
    return holds(child(properties, "ln"), "solidFill")


def write_text(
    body: Element, story: Story, look: Look, palette: Palette, role: Role | None = None
) -> None:
    """`role` is the one that the shape gives its paragraphs."""
    for paragraph in descendants(body, "p"):
        for piece in descendants(paragraph, "t", "br"):
            run = piece.getparent()
            if name(piece) == "br":
                story.break_line()
            elif is_drawn(piece) and attribute(run, "type") != "slidenum":
                story.add(piece.text or "", _run_look(child(run, "rPr"), look, palette))
        story.set_role(*_role(child(paragraph, "pPr"), role))
        story.end_paragraph()


def _role(properties: Element | None, role: Role | None) -> tuple[Role | None, int]:
    if role in (Role.TITLE, Role.HEADING):
        return role, int(role is Role.HEADING)
    role = next((kind for tag, kind in _BULLETS.items() if holds(properties, tag)), role)
    return role, max(number(properties, "lvl"), 0) + 1 if role else 0


def write_graphic(
    package: Package, part: str, element: Element, story: Story, look: Look, palette: Palette
) -> None:
    """SmartArt, or a chart's titles: both are in parts of their own."""
    if target := package.target(part, element, "dm") or package.target(part, element):
        write_text(package.xml(target), story, look._replace(background=None), palette)


def _run_look(properties: Element | None, look: Look, palette: Palette) -> Look:
    if properties is None:
        return look
    size = properties.get("sz", "")
    highlight = child(properties, "highlight")
    return look._replace(
        size=int(size) / 100 if size.isdecimal() else look.size,
        colour=None if _is_outlined(properties) else palette.colour(child(properties, "solidFill")),
        background=look.background if highlight is None else palette.colour(highlight),
        transparent=is_clear(properties),
        bold=properties.get("b") in ("1", "true"),
        italic=properties.get("i") in ("1", "true"),
    )
