"""Quotations, in the marks of the common languages."""

import re
from collections.abc import Iterator

from plagcheck.engine.passages import Region

# Opening mark: the marks that close it.
_CLOSERS = {
    '"': '"”“',
    "“": '”"',
    "„": '“”"',  # German, Polish, Romanian, Dutch
    "”": "”",  # Swedish, Finnish
    "«": "»",  # French, Spanish, Russian, Greek, Arabic
    "»": "«»",  # German, Danish
    "‘": "’'",
    "'": "'’",
    "‚": "‘’",
    "‹": "›",
    "「": "」",
    "『": "』",
    "〝": "〞〟",
    "＂": "＂",
}
_SINGLE = "'‘’‚"  # also apostrophes, and so held to stricter rules
_MARKS = re.compile(f"[{''.join(_CLOSERS)}{''.join(_CLOSERS.values())}]")
_LETTER = re.compile(r"[^\W\u0e00-\u0eff\u3040-\u9fff]")  # of a script that spaces its words

# A mark that is not closed within this many characters quotes nothing.
LONGEST = 2500
LONGEST_SINGLE = 800
_MOST_MARKS_INSIDE = 40  # keeps the search linear in a text made of marks


def quotations(text: str) -> Iterator[Region]:
    """Outermost quotations only, marks included."""
    marks, number = [found.start() for found in _MARKS.finditer(text)], 0
    while number < len(marks):
        closing = _closing(text, marks, number) if _opens(text, marks[number]) else None
        if closing is not None:
            yield Region(marks[number], marks[closing] + 1, "quotation")
            number = closing
        number += 1


def _neighbours(text: str, place: int) -> tuple[str, str]:
    return text[place - 1] if place else " ", text[place + 1 : place + 2] or " "


def _opens(text: str, place: int) -> bool:
    mark, (before, after) = text[place], _neighbours(text, place)
    if mark in _SINGLE:
        return mark in _CLOSERS and (before.isspace() or before in "([:") and after.isalpha()
    if mark in '"”»':
        # Each of these also closes, so only the spacing tells. Students often mistype it as
        # said," like this", which still reads as an opening.
        if after.isspace():
            return mark == '"' and (before.isspace() or before in ",:")
        return not _LETTER.match(before) and (after.isalnum() or before.isspace())
    return mark in _CLOSERS


def _closing(text: str, marks: list[int], opening: int) -> int | None:
    start = marks[opening]
    mark = text[start]
    reach = start + (LONGEST_SINGLE if mark in _SINGLE else LONGEST)
    for number in range(opening + 1, min(opening + _MOST_MARKS_INSIDE, len(marks))):
        place = marks[number]
        before, after = _neighbours(text, place)
        in_later_paragraph = text.find("\n\n", start, place) >= 0
        if place > reach or (in_later_paragraph and mark in _SINGLE):
            break
        # Far from its opening mark, only a mark that is well spaced is taken to close.
        may_open = after.isalnum() or in_later_paragraph
        opens_another = may_open and (before.isspace() or before in "([")
        if text[place] in _CLOSERS[mark] and not opens_another:
            if mark not in _SINGLE or not (after.isalnum() or before.isspace()):
                return number
        elif text[place] == mark or text[place] in _CLOSERS[mark]:
            break  # the next quotation begins, so this one was never closed
    return None
