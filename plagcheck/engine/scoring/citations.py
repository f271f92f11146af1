"""Citations within the text. Nothing here says whether one is the right one."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import regex

_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?|n\.d\.)"
_NAME = r"[\p{Lu}\p{Lo}][\w'’-]{1,30}"
_AUTHORS = rf"(?:(?:v[ao]n|de|al)[ -])?{_NAME}(?: (?:and |& )?{_NAME}){{0,2}}(?: et al\.)?"
_INSIDE = r"[^()（）\[\]\n]"
_SEE = r"(?:see (?:also )?|cf\. |vgl\. |e\.g\.,? |qtd\. in |as cited in |v[ao]n |de )?"
_PAGES = r"(?:(?:pp?|para?|S)\. ?)?\d{1,4}(?:[-–.:]\d{1,4}){0,3}"
_STYLES = (
    rf"[(（\[]{_SEE}{_NAME}{_INSIDE}{{0,80}}?{_YEAR}{_INSIDE}{{0,80}}[)）\]]",  # (Li, 2019)
    rf"\({_SEE}{_AUTHORS},? {_PAGES}\)",  # (Li 42)
    rf"\((?:pp?\. ?\d|[Ii]bid|ebd|lines? \d|\d\.\d\.\d){_INSIDE}{{0,20}}\)",
    r"\[\^?\d{1,3}(?:[,–-] ?(?:pp?\. ?)?\d{1,3}){0,9}\]",
)
IN_BRACKETS = regex.compile("|".join(_STYLES))
_CITATION = regex.compile(
    "|".join(
        [
            *_STYLES,
            rf"\b{_AUTHORS} ?[(（]{_YEAR}{_INSIDE}{{0,20}}[)）]",  # Li (2019)
            r"(?<=[.,;\"”’»])[¹²³⁴⁵⁶⁷⁸⁹]",
            r"https?://",
        ]
    )
)
_CLOSED_SENTENCE = regex.compile(r"[)\]]\.\s|\.\[\d+\]\s")
# Characters before and after a passage in which a citation counts as beside it.
BEFORE = 100
AFTER = 100


def citations(text: str) -> Iterator[tuple[int, int]]:
    """Where those in brackets stand."""
    if any(bracket in text for bracket in "(（["):
        yield from (found.span() for found in IN_BRACKETS.finditer(text))


def has_citation(text: str) -> bool:
    return bool(_CITATION.search(text))


def is_cited(text: str, start: int, end: int, note_marks: Sequence[int] = ()) -> bool:
    """Looks only outside the passage: a citation inside it may have been copied with it.

    `note_marks` are the offsets at which the text refers to a footnote or an endnote, in order.
    """
    before = text[max(start - BEFORE, 0) : start].rpartition("\n\n")[2]
    after = text[end : end + AFTER].partition("\n\n")[0]
    # A citation that closes the sentence before belongs to that sentence.
    before = _CLOSED_SENTENCE.split(before)[-1]
    return (
        has_citation(before) or has_citation(after) or is_noted(end, end + len(after), note_marks)
    )


def is_noted(start: int, end: int, note_marks: Sequence[int]) -> bool:
    number = bisect_left(note_marks, start)
    return number < len(note_marks) and note_marks[number] <= end
