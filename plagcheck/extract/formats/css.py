"""The part of CSS that decides how text shows: a page's own style sheets and attributes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError
from tinycss2.color4 import parse_color

from plagcheck.extract.visibility import LEAST_OPACITY, Colour, Look, hex_colour, is_bold, points

Style = dict[str, str]

_PROPERTIES = {
    *("display", "visibility", "opacity", "color", "font-size", "font", "white-space"),
    *("background", "background-color", "background-image", "left", "top", "text-indent"),
    *("margin-left", "mso-hide", "text-decoration", "overflow", "height", "width"),
    *("font-weight", "font-style", "padding-left", "margin"),
}
_ATTRIBUTES = {"bgcolor": "background", "color": "color", "text": "color"}
# Rules for paper, phones and dark mode do not apply to the reader whom we picture.
_OTHER_MEDIA = re.compile(r"^\s*(only\s+)?print\s*$|max-(device-)?width|prefers-")
_OFF_SCREEN = -700  # points
_INLINE = 1_000_000  # the specificity of a style attribute


class Cascade:
    def __init__(self, page: LexborHTMLParser) -> None:
        self._matched: defaultdict[int, list[tuple[Any, ...]]] = defaultdict(list)
        for sheet in page.css("style"):
            if not _OTHER_MEDIA.search(sheet.attributes.get("media") or ""):
                self._match(page, tinycss2.parse_stylesheet(sheet.text(), True, True))

    def style(self, node: LexborNode) -> Style:
        attributes = node.attributes
        style = {key: value for old, key in _ATTRIBUTES.items() if (value := attributes.get(old))}
        if attributes.get("background"):
            style["background"] = "url()"
        if "hidden" in attributes:
            style["display"] = "none"
        found = self._matched.get(node.mem_id, [])
        if inline := attributes.get("style"):
            found = found + [(weighty, _INLINE, *rest) for weighty, *rest in _declarations(inline)]
        for *_, key, value in sorted(found, key=lambda entry: entry[:2]):
            style[key] = value
        return style

    def _match(self, page: LexborHTMLParser, rules: list[Any]) -> None:
        for rule in rules:
            if rule.type == "at-rule" and rule.lower_at_keyword in ("media", "layer", "supports"):
                if rule.content and not _OTHER_MEDIA.search(tinycss2.serialize(rule.prelude)):
                    self._match(page, tinycss2.parse_rule_list(rule.content, True, True))
            elif rule.type == "qualified-rule" and (found := list(_declarations(rule.content))):
                for selector in _selectors(rule.prelude):
                    weight = _specificity(selector)
                    entries = [(weighty, weight, *rest) for weighty, *rest in found]
                    for node in _select(page, selector):
                        self._matched[node.mem_id] += entries


def apply(style: Style, look: Look) -> Look:
    if not style:
        return look
    if _is_gone(style):
        look = look._replace(vanished=True)
    if "visibility" in style:
        look = look._replace(transparent=style["visibility"] in ("hidden", "collapse"))
    if size := style.get("font-size"):
        stated = points(size, look.size)
        look = look._replace(size=Look().size if stated is None else stated)
    if style.get("font-weight", "inherit") != "inherit":
        look = look._replace(bold=is_bold(style["font-weight"]))
    if style.get("font-style", "inherit") != "inherit":
        look = look._replace(italic=style["font-style"].startswith(("italic", "oblique")))
    if style.get("background", "inherit") not in ("inherit", "none", "initial", "unset"):
        colour, opacity = _colour(style["background"])
        if opacity:
            look = look._replace(background=colour if opacity == 1 else None)
    if style.get("background-image", "none") != "none":
        look = look._replace(background=None)
    if style.get("color", "inherit") not in ("inherit", "currentcolor"):
        colour, opacity = _colour(style["color"])
        look = look._replace(colour=look.background if opacity < LEAST_OPACITY else colour)
    return look


def _is_gone(style: Style) -> bool:
    shifts = (
        points(style.get(key, ""), 12) for key in ("left", "top", "text-indent", "margin-left")
    )
    opacity = points(style.get("opacity", "1").rstrip("%") + "pt", 0)
    collapsed = 0 in (points(style.get(side, ""), 12) for side in ("height", "width"))
    return (
        style.get("display") == "none"
        or style.get("mso-hide") == "all"
        or (opacity is not None and opacity < LEAST_OPACITY)
        or (collapsed and style.get("overflow") == "hidden")
        or any(shift is not None and shift < _OFF_SCREEN for shift in shifts)
    )


def _colour(value: str) -> tuple[Colour | None, float]:
    """A colour, or None if it cannot be told, and its opacity."""
    parsed = parse_color(value)
    if getattr(parsed, "space", None) not in ("srgb", "hsl", "hwb"):
        return hex_colour(value) if len(value) == len("rrggbb") else None, 1
    red, green, blue = (round(255 * (part or 0)) for part in parsed.to("srgb").coordinates)
    return (red, green, blue), parsed.alpha


def _declarations(block: Any) -> Iterator[tuple[bool, str, str]]:
    for item in tinycss2.parse_blocks_contents(block, True, True):
        if item.type != "declaration" or item.lower_name not in _PROPERTIES:
            continue
        key, value = item.lower_name, tinycss2.serialize(item.value).strip().lower()
        if key == "margin":
            # Under a name of its own: only `margin-left` counts as moving text off the screen.
            sides = value.split() or ["0"]
            key, value = "indent", sides[{1: 0, 4: 3}.get(len(sides), 1)]
        if key == "font":
            size = re.search(r"(?<![\w./])([\d.]+(?:[a-z]+|%)|0\b)", value)
            key, value = "font-size", size[1] if size else "medium"
        yield item.important, key.removesuffix("-color"), value


def _selectors(prelude: list[Any]) -> Iterator[str]:
    start = 0
    for end, token in enumerate([*prelude, ","]):
        if token == ",":
            yield tinycss2.serialize(prelude[start:end]).strip()
            start = end + 1


def _specificity(selector: str) -> int:
    names = len(re.findall(r"(?:^|[\s>+~])[a-zA-Z]", selector))
    return 10_000 * selector.count("#") + 100 * len(re.findall(r"[.\[:]", selector)) + names


def _select(page: LexborHTMLParser, selector: str) -> list[LexborNode]:
    try:
        return page.css(selector)
    except SelectolaxError:
        return []  # a browser, too, passes over a selector that it does not know
