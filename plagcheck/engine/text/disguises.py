"""Flags characters that were put in to defeat a checker. Matching sees through them regardless."""

import re
import unicodedata
from functools import cache
from typing import Any

import numpy as np

from plagcheck.engine.arrays import Indices, Mask
from plagcheck.engine.text.folding import code_points
from plagcheck.engine.text.lookalikes import AMONG_LATIN, BLANKS, LATIN_TWIN, NO_WIDTH
from plagcheck.engine.text.tokens import Tokens

# A flag needs this many odd words close together. Strays come with pasting, with a keyboard left
# in the wrong language, and with the symbols of science.
FEWEST_WORDS = 5
NEAR_TOKENS = 30
MOST_PLACES = 200

_OTHER, _LATIN, _LATIN_TWIN, _GREEK_SYMBOL, _FOREIGN, _NO_WIDTH, _BLANK = range(7)
_SOFT_HYPHEN = "\u00ad"  # word processors and web pages add these by themselves
_SYMBOLS = "αβγεζηικμνρτυχ"  # as in TNFα and 5μm
# Formulas have no accents, and none of the Greek letters that are just like Latin ones.
_OF_FORMULAS = re.compile("[a-zA-Z0-9α-ξπρσ-ωϑϕϖϱϵΓΔΘΛΞΠΣΦΨΩ]+")
_FUNCTION = re.compile("(?:sin|cos|tan|log|exp)[α-ω]")
# It is a disguised word after all if it is as long as this and could be read as one.
_LONG_WORD = re.compile(f".[a-z{_SYMBOLS}]{{4,}}")
_LONG_GREEK_WORD = re.compile("(?:[a-zA-Z]*[α-ωΓ-Ω]){5}")


@cache
def _kind(character: str) -> int:
    category = unicodedata.category(character)
    if character in BLANKS:
        return _BLANK
    if character in NO_WIDTH or category == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return _OTHER if character == _SOFT_HYPHEN else _NO_WIDTH
    if category[0] != "L":
        return _OTHER
    script = unicodedata.name(character, "").partition(" ")[0]
    if script == "LATIN":
        return _LATIN
    if character in _SYMBOLS:
        return _GREEK_SYMBOL
    if character.lower() in LATIN_TWIN or character in AMONG_LATIN:
        return _LATIN_TWIN
    return _FOREIGN if script in ("CYRILLIC", "GREEK") else _OTHER


def disguises(tokens: Tokens) -> list[dict[str, Any]]:
    """Each flag has a `code`, a `count` of characters, and `places` as [start, end] pairs."""
    if tokens.text.isascii() or not len(tokens):
        return []
    codes = code_points(tokens.text)
    present = np.bincount(codes).nonzero()[0]
    table = np.zeros(present[-1] + 1, np.uint8)
    table[present] = [_kind(chr(code)) for code in present.tolist()]
    kinds = table[codes]
    found = (
        _flag("lookalike_characters", _lookalikes(kinds, tokens), tokens),
        _flag("invisible_characters", _invisibles(kinds), tokens),
    )
    return [flag for flag in found if flag]


def _token_of(places: Indices, tokens: Tokens) -> Indices:
    return np.maximum(tokens.starts.searchsorted(places, "right") - 1, 0)


def _lookalikes(kinds: Any, tokens: Tokens) -> Indices:
    """The letters of the lesser script in words that mix Latin with Cyrillic or Greek."""
    letters = ((kinds >= _LATIN) & (kinds <= _FOREIGN)).nonzero()[0]
    word, kind = _token_of(letters, tokens), kinds[letters]
    latin, twins, symbols, foreign = (
        np.bincount(word[kind == k], minlength=len(tokens))
        for k in (_LATIN, _LATIN_TWIN, _GREEK_SYMBOL, _FOREIGN)
    )
    as_latin = (kinds == _LATIN) | (kinds == _GREEK_SYMBOL)
    inside = np.roll(as_latin, 1) & np.roll(as_latin, -1)
    intruder = (kind == _LATIN_TWIN) | ((kind == _GREEK_SYMBOL) & inside[letters])
    in_latin_word = intruder & ((latin > 0) & (foreign == 0))[word]
    # The other way round, Latin letters stand in for those of a Russian or Greek word.
    in_foreign_word = (kind == _LATIN) & ((foreign > 0) & (twins + symbols + foreign > 1))[word]
    odd = in_latin_word | in_foreign_word
    formulas = [
        each
        for each in np.unique(word[odd & (twins == 0)[word]]).tolist()
        if _is_formula(tokens.text[tokens.starts[each] : tokens.ends[each]])
    ]
    places: Indices = letters[odd & ~np.isin(word, formulas)]
    return places


def _is_formula(word: str) -> bool:
    """Such as hρg, 2πrλ, NFκB or mgsinαcosα."""
    word = unicodedata.normalize("NFKC", word)
    if not _OF_FORMULAS.fullmatch(word):
        return False
    return bool(_FUNCTION.search(word)) or not (
        _LONG_WORD.fullmatch(word) or _LONG_GREEK_WORD.match(word)
    )


def _invisibles(kinds: Any) -> Indices:
    """Blanks for spaces, and marks of no width inside words of scripts that never need them.

    Persian, Indic and South-East Asian writing, and emoji, do need such marks.
    """
    visible = ((kinds != _NO_WIDTH) & (kinds != _BLANK)).nonzero()[0]
    letter: Mask = (kinds[visible] >= _LATIN) & (kinds[visible] <= _FOREIGN)
    letter = np.concatenate(([False], letter, [False]))
    hidden = (kinds >= _NO_WIDTH).nonzero()[0]
    following = visible.searchsorted(hidden)
    places: Indices = hidden[
        (letter[following] & letter[following + 1]) | (kinds[hidden] == _BLANK)
    ]
    return places


def _flag(code: str, characters: Indices, tokens: Tokens) -> dict[str, Any] | None:
    words, counts = np.unique(_token_of(characters, tokens), return_counts=True)
    firsts = np.concatenate(([True], np.diff(words) > NEAR_TOKENS)).nonzero()[0][: len(words)]
    places, count = [], 0
    for first, last in zip(firsts.tolist(), [*firsts[1:].tolist(), len(words)], strict=False):
        # One "word" may be a whole passage, if its spaces were swapped for marks of no width.
        if last - first >= FEWEST_WORDS or counts[first:last].sum() >= 3 * FEWEST_WORDS:
            places.append([int(tokens.starts[words[first]]), int(tokens.ends[words[last - 1]])])
            count += int(counts[first:last].sum())
    return {"code": code, "count": count, "places": places[:MOST_PLACES]} if places else None
