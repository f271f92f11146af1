"""One rule for every format on whether a reader can see a piece of text."""

import re
from typing import NamedTuple

Colour = tuple[int, int, int]
WHITE: Colour = (255, 255, 255)
BLACK: Colour = (0, 0, 0)

# Both trade tricks that are missed against honest small print and pale captions.
SMALLEST_POINTS = 3
LEAST_CONTRAST = 24  # of 255, in the channel that differs most
LEAST_OPACITY = 0.1

_POINTS = {"pt": 1, "px": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "rem": 12}
_RELATIVE = {"%": 0.01, "em": 1, "ex": 0.5}
_LENGTH = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))([a-z%]*)")
_COMPLEX = "\u0590-\u109f\u1780-\u17ff\ufb1d-\ufdcf\ufdf0-\ufdff\ufe70-\ufefc"
# Spaces, digits and punctuation go with the letters before them, or else with those after.
_COMPLEX_STRETCH = re.compile(f"((?:^[\\W\\d]*?)?[{_COMPLEX}][{_COMPLEX}\\W\\d]*)")


class Look(NamedTuple):
    """How text is set, as far as that decides whether it shows and whether it is stressed."""

    vanished: bool = False
    transparent: bool = False
    size: float = 12
    colour: Colour | None = None
    """None is automatic: the program picks one that shows."""
    background: Colour | None = WHITE
    """None is unknown, such as a picture. No colour counts as hidden on it."""
    bold: bool = False
    italic: bool = False
    complex_size: float | None = None
    """Of Arabic, Hebrew, Thai and the Indic scripts, where a format sizes them apart."""
    all_complex: bool = False
    """Word can be told to treat any text as if it were in such a script."""

    @property
    def takes_room(self) -> bool:
        return not self.vanished and self.size >= SMALLEST_POINTS

    @property
    def hidden(self) -> bool:
        return not self.takes_room or self.transparent or alike(self.colour, self.background)


PLAIN = Look()


def by_script(text: str, look: Look) -> list[tuple[str, Look]]:
    """The text in pieces, each with the size at which it is drawn."""
    if look.all_complex:
        size = PLAIN.size if look.complex_size is None else look.complex_size
        return [(text, look._replace(size=size))]
    if look.complex_size is None or look.complex_size == look.size or text.isascii():
        return [(text, look)]
    looks = (look, look._replace(size=look.complex_size))
    return [(piece, looks[n % 2]) for n, piece in enumerate(_COMPLEX_STRETCH.split(text)) if piece]


def alike(one: Colour | None, other: Colour | None) -> bool:
    if one is None or other is None:
        return False
    return all(abs(a - b) < LEAST_CONTRAST for a, b in zip(one, other, strict=True))


def is_bold(weight: str) -> bool:
    """From a font's weight as CSS and OpenDocument write it."""
    return weight in ("bold", "bolder", "600", "700", "800", "900")


def hex_colour(value: str | None) -> Colour | None:
    """From `rrggbb` or `#rrggbb`; None for anything else, such as `auto`."""
    found = re.match(r"#?([0-9a-fA-F]{6})\b", value or "")
    if not found:
        return None
    red, green, blue = bytes.fromhex(found[1])
    return red, green, blue


def points(length: str, inherited: float) -> float | None:
    """A length as CSS and OpenDocument write it, where `%` and `em` refer to `inherited`."""
    found = _LENGTH.fullmatch(length.strip())
    if not found:
        return None
    number, unit = float(found[1]), found[2]
    if unit in _RELATIVE:
        return number * _RELATIVE[unit] * inherited
    return number * _POINTS[unit] if unit in _POINTS else (None if number else 0)
