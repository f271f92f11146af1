"""What the pictures and shapes in a Word file mean for its text."""

from plagcheck.extract.formats.drawingml import Palette
from plagcheck.extract.formats.package import Element, attribute, child, descendants, holds
from plagcheck.extract.visibility import PLAIN, WHITE, Look, alike

_CENTIMETRE = 360_000
_SMALLEST_BACKDROP = 1  # centimetres across: a smaller picture is no ground for text


def is_behind_text(drawing: Element) -> bool:
    return drawing.get("behindDoc") in ("1", "true")


def is_backdrop(drawing: Element, palette: Palette) -> bool:
    """Whether white text could show on it."""
    if 0 < _centimetres(drawing, "cx") < _SMALLEST_BACKDROP:
        return False
    fills = (palette.filled(shape, PLAIN) for shape in descendants(drawing, "wsp"))
    return holds(drawing, "pic") or not all(alike(fill.background, WHITE) for fill in fills)


def is_preview(picture: Element) -> bool:
    """Whether it only shows an embedded document, whose own text is read."""
    embedded = next(picture.iterancestors("{*}object"), None)
    return any(map(shows_document, descendants(embedded, "OLEObject")))


def shows_document(embedded: Element) -> bool:
    """Whether an embedded object is a Word document that appears as more than an icon."""
    shown = embedded.get("DrawAspect") == "Content"
    return shown and embedded.get("ProgID", "").startswith("Word.Document")


def vml_look(shape: Element, look: Look) -> Look:
    """The look of text on a shape of the older kind, which is white unless it says otherwise."""
    if shape.get("filled") in ("f", "false"):
        return look
    is_white = shape.get("fillcolor", "white").startswith("white") and not holds(shape, "fill")
    return look._replace(background=WHITE if is_white else None)


def _centimetres(drawing: Element, side: str) -> float:
    length = attribute(child(drawing, "extent"), side) or ""
    return int(length) / _CENTIMETRE if length.isdecimal() else 0
