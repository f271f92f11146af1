"""Word's colours. Where one names a colour of the theme, that is drawn, whatever else it says."""

import colorsys
import re

from plagcheck.extract.formats.drawingml import Palette
from plagcheck.extract.formats.package import Element, attribute, child
from plagcheck.extract.visibility import Colour, hex_colour

_ROLES = {"background1": "bg1", "text1": "t1", "background2": "bg2", "text2": "t2"}
_SLOTS = {
    **{"bg1": "lt1", "t1": "dk1", "bg2": "lt2", "t2": "dk2"},
    **{"light1": "lt1", "dark1": "dk1", "light2": "lt2", "dark2": "dk2"},
    **{"hyperlink": "hlink", "followedHyperlink": "folHlink"},
}


class Colours:
    def __init__(self, palette: Palette, settings: Element | None) -> None:
        self.palette = palette
        self._mapping = child(settings, "clrSchemeMapping")

    def ink(self, element: Element | None, stated: str = "val") -> Colour | None:
        themed = self._themed(element, "themeColor", "theme")
        return themed or hex_colour(attribute(element, stated))

    def fill(self, shade: Element) -> Colour | None:
        return self._themed(shade, "themeFill", "themeFill") or hex_colour(attribute(shade, "fill"))

    def _themed(self, element: Element | None, key: str, prefix: str) -> Colour | None:
        role = attribute(element, key)
        if role is None:
            return None
        role = _ROLES.get(role, role)
        slot = attribute(self._mapping, role) or role
        colour = self.palette.named(_SLOTS.get(slot, slot))
        if colour is None:
            return None
        hue, lightness, saturation = colorsys.rgb_to_hls(*(part / 255 for part in colour))
        if (tint := _fraction(attribute(element, f"{prefix}Tint"))) is not None:
            lightness = lightness * tint + 1 - tint
        elif (shade := _fraction(attribute(element, f"{prefix}Shade"))) is not None:
            lightness *= shade
        red, green, blue = colorsys.hls_to_rgb(hue, lightness, saturation)
        return round(255 * red), round(255 * green), round(255 * blue)


def _fraction(byte: str | None) -> float | None:
    return int(byte, 16) / 255 if byte and re.fullmatch("[0-9a-fA-F]{2}", byte) else None
