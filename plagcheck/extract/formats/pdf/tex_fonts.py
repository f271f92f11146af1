"""TeX's bitmap (Type 3) fonts, which name no letters. Only its number says what a glyph is.

For a to z that is ASCII. Ligatures, quotation marks and dashes have numbers that differ between
TeX's two encodings for text, so the words of the page must show which one is in use.
"""

import re

import numpy as np

from plagcheck.extract.formats.pdf.characters import Characters
from plagcheck.extract.formats.pdf.fonts import Fonts


def _table(*stretches: tuple[int, str]) -> dict[int, int]:
    return {code: ord(c) for first, letters in stretches for code, c in enumerate(letters, first)}


_T1 = _table(
    (0x0D, "‚‹›“”„«»–—"),
    (0x19, "ıȷﬀﬁﬂﬃﬄ"),
    (0x80, "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£"),
    (0xD7, "Œ"),
    (0xF7, "œ"),
    (0xFF, "ß"),
)
_OT1 = _table((0x0B, "ﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ"), (0x7F, "¨"))
# A typewriter font has no ligatures, and ASCII in these places.
_OT1_PUNCTUATION = _table((0x22, "”"), (0x5C, "“"), (0x7B, "–—"))

_WORD = re.compile("[a-z]{3}")  # a font for formulas has Greek letters where others have ligatures
_T1_SIGN = re.compile("[\x1c-\x1f][a-z]{2}|[a-z]\x1b|\x10[A-Z]|[.,]\x11|\\d\x15\\d|[a-z]\x16")
_OT1_SIGN = re.compile("[\x0b-\x0f][a-z]{2}|[a-z]{2}\x0b")


def decode(characters: Characters, fonts: Fonts) -> None:
    """Changes the codes in place."""
    owners = characters.owners
    if all(fonts.of(owner).name for owner in set(owners.tolist()) - {0}):
        return
    distinct, which = np.unique(owners, return_inverse=True)
    addresses = np.array(
        [0 if font.name else font.address for font in map(fonts.of, distinct.tolist())]
    )
    in_font, texts = addresses[which], {}
    for font in set(addresses.tolist()) - {0}:
        own = np.where(in_font == font, characters.codes, ord(" ")).clip(max=0xFF)
        text = own.astype(np.uint8).tobytes().decode("latin-1")
        if (word := _WORD.search(text)) and characters.is_unmapped(word.start()):
            texts[font] = text
    t1, ot1 = (sum(len(sign.findall(t)) for t in texts.values()) for sign in (_T1_SIGN, _OT1_SIGN))
    for font, text in texts.items() if t1 or ot1 else ():
        table = _T1 if t1 >= ot1 else _OT1 | (_OT1_PUNCTUATION if _OT1_SIGN.search(text) else {})
        for at in np.flatnonzero((in_font == font) & np.isin(characters.codes, [*table])).tolist():
            if not characters.is_generated(at):
                characters.codes[at] = table[ord(text[at])]
