"""How much of a picture is cut away. The file keeps all of it, but nobody sees the rest."""

import contextlib
import io
import re
from typing import NamedTuple

from plagcheck.extract.formats.package import Element, attribute, child
from plagcheck.extract.visibility import points

_SIDES = ("left", "top", "right", "bottom")
_SHARE = re.compile(r"(\d+\.?\d*|\.\d+)([f%]?)")
_USUAL_DPI = 96


class Crop(NamedTuple):
    """Shares of the picture's width and height."""

    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0


WHOLE = Crop()


def of_office(picture: Element) -> Crop:
    """From DrawingML's `blip` or VML's `imagedata`."""
    if (edges := child(picture.getparent(), "srcRect")) is not None:
        return Crop(*(_share(edges.get(side[0]), 100_000) for side in _SIDES))
    return Crop(*(_share(attribute(picture, f"crop{side}"), 1) for side in _SIDES))


def of_open_document(clip: str, data: bytes) -> Crop:
    """Its lengths are those of the picture at its own resolution."""
    lengths = [points(length, 0) or 0 for length in re.findall(r"-?[\d.]+[a-z]*", clip)]
    if len(lengths) != len(_SIDES) or not any(lengths):
        return WHOLE
    from PIL import Image

    with contextlib.suppress(OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        picture = Image.open(io.BytesIO(data), formats=("JPEG", "PNG"))
        scale = (picture.info.get("dpi", (0,))[0] or _USUAL_DPI) / 72
        top, right, bottom, left = (length * scale for length in lengths)
        width, height = picture.size
        return Crop(left / width, top / height, right / width, bottom / height)
    return WHOLE


def _share(value: str | None, whole: int) -> float:
    found = _SHARE.fullmatch(value or "")
    return float(found[1]) / {"f": 2**16, "%": 100, "": whole}[found[2]] if found else 0
