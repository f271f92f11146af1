"""Tells Mac Roman, which no detector of web encodings knows, from the encoding that was guessed.

The wrong one of the two puts capitals and symbols inside words: isnÕt, cafŽ, f¸r.
"""

import re
import unicodedata
from functools import cache

_SAMPLE = 2**16
_IN_WORDS = "’‘´–—…·\xa0\xad“”«»„"
# On a text's shape: `a` and `A` are letters of ASCII, `e` and `E` other Latin ones, `x` a letter
# of another script, `$` a symbol and `!` what no text holds.
_ODD = re.compile(
    r"!|[ae]E|eA|E(?=A[ae])|AE(?=[ae])|[aeAE]\$+(?=[aeAE])|\$(?=[ae]{2})|[ae]x|x(?=[ae])"
)
# Spanish -ión and -ía, and a dash between numbers, have ordinary shapes when they are misread.
_MISREAD = re.compile(r"i—n\b|[a-z]{2}(?<!qu)’a[sn]?\b|\dÐ\d")
# These trade a short Mac file that is missed against a Windows file with one odd name in it.
_CLEARLY = 3  # times as odd the guess must be
_LEAST_ODD = 0.15  # of the bytes beyond ASCII


def is_likelier(data: bytes, guessed: str) -> bool:
    data, guessed = data[:_SAMPLE], guessed[:_SAMPLE]
    high = len(data.translate(None, bytes(range(128))))
    if high > len(data) / 3:
        return False  # no language that Mac Roman serves has so many accents
    odd = _oddities(guessed) + len(_MISREAD.findall(guessed))
    return odd > max(_LEAST_ODD * high, _CLEARLY * _oddities(data.decode("mac_roman")))


def _oddities(text: str) -> int:
    return len(_ODD.findall("".join(map(_shape, text))))


@cache
def _shape(character: str) -> str:
    category = unicodedata.category(character)
    if character.isascii():
        return "a" if character.islower() else "A" if character.isupper() else " "
    if character in _IN_WORDS or character in "¿¡°ºªµ":
        return " "
    if category in ("Cc", "Co") or character == "\ufffd":
        return "!"
    if category[0] not in "LM" or category == "Lm":
        return "$"
    if not unicodedata.name(character, "").startswith("LATIN"):
        return "x"
    return "E" if character.isupper() else "e"
