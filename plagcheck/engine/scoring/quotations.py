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

_ELISION = re.compile(
    r"(?:\d\ds|\d\d(?=[,.])|tis|twas|em|til|n|s|t|cause)\b"
)  # the ’90s, ’s avonds
_CITED = re.compile(r"[.,]? ?(?:[(\[]|\d{1,3}\b(?! ?[a-z])|[¹²³⁴⁵⁶⁷⁸⁹])")
_PARAGRAPH_END = re.compile(r"[.,]?[ \t]*(?:\n|$)")
_PARAGRAPH_START = re.compile(r"[.!?…:][ \t]*\n\s*$")

# A mark that is not closed, or opened anew by the next paragraph, within this many characters
# quotes nothing.
LONGEST = 2500
LONGEST_SINGLE = 800  # if what closes it could be an apostrophe
MOST_PARAGRAPHS = 6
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
        begins = after.isalnum() or after in '[(.…$£€¿¡"“-–—'
        begins |= after in _SINGLE and text[place + 2 : place + 3].isalnum()  # a nested one
        spaced = before.isspace() or before in "([:—–"
        return mark in _CLOSERS and spaced and begins and not _ELISION.match(text, place + 1)
    if mark in '"”»':
        # Each of these also closes, so only the spacing tells. Students often mistype it as
        # said," like this", which still reads as an opening.
        if after.isspace():
            return mark == '"' and (before.isspace() or before in ",:")
        return not _LETTER.match(before) and (after.isalnum() or before.isspace())
    return mark in _CLOSERS


def _closing(text: str, marks: list[int], opening: int) -> int | None:
    closers = _closers(text, marks, opening)
    if text[marks[opening]] not in _SINGLE:
        return next((number for number, _ in closers), None)
    # Any of these may be an apostrophe, as in "the farmers’ meeting", so the surest one closes.
    surest = None
    doubtful: list[tuple[bool, int]] = []
    for number, opened in closers:
        place = marks[number]
        in_later_paragraph = text.find("\n\n", opened, place) >= 0
        stopped, cited = not text[place - 1].isalnum(), _CITED.match(text, place + 1)
        if in_later_paragraph and (surest or doubtful or not (stopped and cited)):
            break
        if stopped or cited or _PARAGRAPH_END.match(text, place + 1):
            surest = number
            if cited:
                break
        elif place - opened <= LONGEST_SINGLE:
            doubtful.append((text[place - 1] == "s" and text[place + 1].isspace(), number))
    return surest or min(doubtful, default=(False, None))[1]


def _closers(text: str, marks: list[int], opening: int) -> Iterator[tuple[int, int]]:
    """The marks that could close this one, each with where the quotation was last opened."""
    opened, paragraphs = marks[opening], 1
    may_have_closed = False
    mark = text[opened]
    for number in range(opening + 1, min(opening + _MOST_MARKS_INSIDE, len(marks))):
        place = marks[number]
        if place > opened + LONGEST:
            return
        if text[place] != mark and text[place] not in _CLOSERS[mark]:
            continue
        before, after = _neighbours(text, place)
        if _PARAGRAPH_START.search(text, max(place - 20, opened), place):
            if paragraphs == MOST_PARAGRAPHS or may_have_closed:
                return
            # Each further paragraph of a quotation opens again, and only the last one closes.
            opened, paragraphs = place, paragraphs + 1
        elif mark in _SINGLE:
            if text[place] == mark and _opens(text, place):
                return
            if not (after.isalnum() and not after.isdigit()) and not before.isspace():
                may_have_closed |= before != "s" or not after.isspace()
                yield number, opened
        else:
            # Far from its opening mark, only a mark that is well spaced is taken to close.
            may_open = after.isalnum() or text.find("\n\n", opened, place) >= 0
            if text[place] not in _CLOSERS[mark] or (
                may_open and (before.isspace() or before in "([")
            ):
                return  # the next quotation begins, so this one was never closed
            yield number, opened
