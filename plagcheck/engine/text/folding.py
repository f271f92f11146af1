"""What each character counts as when texts are compared.

Case, accents, ligatures, full-width and mathematical forms and look-alike letters all fold to
plain lower-case letters; characters that have no width vanish.
"""

import re
import threading
import unicodedata

import numpy as np
from numpy.typing import NDArray

from plagcheck.engine.arrays import Indices, ranges
from plagcheck.engine.text.lookalikes import AMONG_LATIN, BLANKS, LATIN_TWIN, NO_WIDTH

Codes = NDArray[np.uint32]

GAP = ord(" ")
_UNSEEN = 0
_IRREGULAR = 0x110000  # table entries from here up name a fold that is not one letter long

_ACCENTS = re.compile(
    "[\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a"
    "\u0640\u064b-\u065f\u0670\u06d6-\u06dc\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a"
    "\ufe00-\ufe0f\ufe20-\ufe2f\U000e0100-\U000e01ef]"
)
# Letters that Unicode does not decompose: ø, đ, ł, small capitals, letters in black squares.
_DECORATED = re.compile(
    r"(?:NEGATIVE \w+ )?LATIN (?:SMALL |CAPITAL )?LETTER (?:SMALL CAPITAL )?([A-Z])(?: WITH .*)?"
)
_SPELLINGS = {"æ": "ae", "œ": "oe", "ی": "ي", "ى": "ي", "ک": "ك", "ʼ": " "}


def fold_character(character: str) -> str:
    """The letters that `character` stands for: none if it is invisible, a space if it divides."""
    category = unicodedata.category(character)
    if character in BLANKS:
        return " "
    if category == "Cf" or character in NO_WIDTH:
        return ""
    if character in LATIN_TWIN:
        return LATIN_TWIN[character]
    if category[0] not in "LMN" and "LATIN" not in unicodedata.name(character, ""):
        return " "
    plain = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold())
    return "".join(map(_plain_letter, _ACCENTS.sub("", plain)))


def _plain_letter(letter: str) -> str:
    if known := LATIN_TWIN.get(letter) or _SPELLINGS.get(letter):
        return known
    if decorated := _DECORATED.fullmatch(unicodedata.name(letter, "")):
        return decorated[1].lower()
    return letter if unicodedata.category(letter)[0] in "LMN" else " "


class _Table:
    """`fold_character` for whole arrays, filled in as characters are first met."""

    def __init__(self) -> None:
        self.entries = np.zeros(0x110000, np.uint32)
        self.lock = threading.Lock()
        self.irregular: list[str] = []
        self.spellings = self._pack()

    def look_up(self, codes: Codes) -> Codes:
        entries = self.entries.take(codes)
        if entries.all():
            return entries
        with self.lock:
            unseen = np.unique(codes[entries == _UNSEEN])
            learnt = [self._entry(fold_character(chr(code))) for code in unseen.tolist()]
            self.spellings = self._pack()
            self.entries[unseen] = learnt
        return self.entries.take(codes)

    def _entry(self, letters: str) -> int:
        if len(letters) == 1:
            return ord(letters)
        self.irregular.append(letters)
        return _IRREGULAR + len(self.irregular) - 1

    def _pack(self) -> tuple[Codes, Indices, Indices]:
        lengths = np.array([len(letters) for letters in self.irregular], np.int64)
        return code_points("".join(self.irregular)), np.cumsum(lengths) - lengths, lengths


def code_points(text: str) -> Codes:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


_TABLE = _Table()
_ASCII_TABLE = "".join(fold_character(chr(code)) for code in range(128)).encode().ljust(256)
_GREEK_WITH_TWO_LOOKS = re.compile(
    "(?<=[a-zA-Z])[{0}]|[{0}](?=[a-zA-Z])".format("".join(AMONG_LATIN))
)


def fold(text: str) -> tuple[Codes, Indices | None]:
    """The folded letters, with GAP between words, and where in `text` each comes from.

    The places are None if every letter stands where it stood.
    """
    if text.isascii():
        return np.frombuffer(text.encode().translate(_ASCII_TABLE), np.uint8).astype("<u4"), None
    if any(letter in text for letter in AMONG_LATIN):
        text = _GREEK_WITH_TWO_LOOKS.sub(lambda found: AMONG_LATIN[found[0]], text)
    entries = _TABLE.look_up(code_points(text))
    if entries.max(initial=0) < _IRREGULAR:
        return entries, None

    pool, pool_starts, pool_lengths = _TABLE.spellings
    irregular = entries >= _IRREGULAR
    spelling = entries[irregular] - _IRREGULAR
    lengths = np.ones(len(entries), np.int64)
    lengths[irregular] = pool_lengths[spelling]
    origins = np.repeat(np.arange(len(entries)), lengths)
    letters = entries[origins]
    letters[irregular[origins]] = pool[ranges(pool_starts[spelling], pool_lengths[spelling])]
    return letters, origins
