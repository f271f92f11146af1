"""The declarations in an RTF file: fonts, colours, pictures and the properties of shapes."""

import codecs
import math
from binascii import hexlify
from collections.abc import Iterable

from plagcheck.extract.formats.crops import Crop
from plagcheck.extract.formats.rtf_tokens import Token
from plagcheck.extract.visibility import Colour

_CODE_PAGES = {
    **{0: 1252, 77: 10000, 128: 932, 129: 949, 130: 1361, 134: 936, 136: 950, 161: 1253},
    **{162: 1254, 163: 1258, 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250},
    **{78: 932, 79: 949, 80: 936, 81: 950, 254: 437, 255: 850},
}
_CODECS = {936: "gb18030", 10000: "mac_roman", 10007: "mac_cyrillic", 10029: "mac_latin2"}
# Old writers gave the character set only as the end of the font's name.
_NAMED_SETS = {b" CE": 1250, b" Cyr": 1251, b" Greek": 1253, b" Tur": 1254, b" Baltic": 1257}
_CHANNELS = ("red", "green", "blue")


def codec(code_page: int | None) -> str | None:
    try:
        return codecs.lookup(_CODECS.get(code_page or 0, f"cp{code_page}")).name
    except LookupError:
        return None


def font_codecs(table: Iterable[Token]) -> dict[int | None, str | None]:
    fonts: dict[int | None, str | None] = {}
    font = None
    for word, number, text in table:
        if word == "f":
            font = number
        elif word == "fcharset":
            fonts[font] = codec(_CODE_PAGES.get(number or 0))
        elif word == "cpg":
            fonts[font] = codec(number) or fonts.get(font)
        elif font not in fonts:
            for ending, code_page in _NAMED_SETS.items():
                if text.rstrip(b";").endswith(ending):
                    fonts[font] = codec(code_page)
    return fonts


def colours(table: Iterable[Token]) -> dict[int | None, Colour | None]:
    found: list[Colour | None] = []
    channels: dict[str, int] = {}
    for word, number, text in table:
        if word in _CHANNELS:
            channels[word] = number or 0
        for _ in range(text.count(b";")):
            red, green, blue = (channels.get(channel, 0) for channel in _CHANNELS)
            found.append((red, green, blue) if channels else None)
            channels = {}
    return dict(enumerate(found))


def shape_property(group: Iterable[Token]) -> tuple[str, list[Token]]:
    """The name in a `\\sp` group, and the tokens of its value."""
    key, value = b"", list[Token]()
    in_value = False
    for token in group:
        in_value |= token[0] == "sv"
        if in_value:
            value.append(token)
        else:
            key += token[2]
    return key.decode("latin-1").strip(), value


def bitmap(picture: Iterable[Token]) -> tuple[bytes, Crop]:
    """The PNG or JPEG in a `\\pict` group. Empty for a picture of another kind."""
    digits, depth, is_bitmap = [], 0, False
    sizes: dict[str, int] = {}
    for word, number, text in picture:
        sizes[word] = number or 0
        depth += (word == "{") - (word == "}")
        is_bitmap |= word in ("pngblip", "jpegblip")
        if is_bitmap and not depth:
            digits.append(hexlify(text) if word == "bin" else text)
    crop = Crop(
        *(
            sizes.get(f"piccrop{side}", 0) / (sizes.get(f"pic{measure}goal") or math.inf)
            for side, measure in zip("ltrb", "whwh", strict=True)
        )
    )
    try:
        return bytes.fromhex(b"".join(digits).decode()), crop
    except ValueError:
        return b"", crop
