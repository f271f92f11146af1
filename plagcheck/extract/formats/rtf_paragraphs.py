"""The control words of RTF that give a paragraph its format."""

import re
from collections.abc import Iterable

from plagcheck.extract.formats.rtf_tokens import Token
from plagcheck.extract.formats.style_names import styled
from plagcheck.extract.formats.word_units import TWIPS_PER_POINT, outline_level
from plagcheck.extract.paragraphs import Format
from plagcheck.structure import Role

_NUMBER = re.compile(rb"\s*\(?\w+[.)]|\s*\d")
_DEEPEST_LEVEL = 8  # of a list, from 0


def changed(form: Format, word: str, number: int, styles: dict[int, str]) -> Format | None:
    """None if the word is of another kind. A style's indents are repeated wherever it is used."""
    match word:
        case "s":
            return styled(styles.get(number, ""), form)
        case "li" | "lin":
            return form._replace(indent=number / TWIPS_PER_POINT)
        case "fi":
            return form._replace(first_line=number / TWIPS_PER_POINT)
        case "outlinelevel":
            return form._replace(outline=outline_level(number))
        case "ls":
            return form._replace(listed=Role.LIST_ITEM if number else None)
        case "ilvl":
            return form._replace(depth=min(max(number, 0), _DEEPEST_LEVEL) + 1)
    return None


def kind_of_item(marker: Iterable[Token]) -> Role | None:
    """From the bullet or number that is stored for programs which cannot make their own."""
    tokens = list(marker)
    text = b"".join(text for *_, text in tokens)
    if _NUMBER.match(text):
        return Role.NUMBERED_ITEM
    is_drawn = text.strip() or any(word in ("u", "bullet") for word, *_ in tokens)
    return Role.LIST_ITEM if is_drawn else None


def style_names(sheet: Iterable[Token]) -> dict[int, str]:
    names: dict[int, str] = {}
    style = None
    for word, number, text in sheet:
        if word == "s":
            style = number
        elif style is not None and text:
            title, end, _ = text.decode("cp1252", "replace").partition(";")
            names[style] = names.get(style, "") + title
            style = None if end else style
    return names
