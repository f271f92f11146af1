"""Whether a citation stands beside a passage. It says nothing of whether it is the right one."""

import re

_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?|n\.d\.)"
_NAME = r"[^\W\da-zа-я_][\w'’-]{1,30}"
_AUTHORS = rf"{_NAME}(?: (?:and|&) {_NAME}| et al\.)?"
_INSIDE = r"[^()（）\n]"
_STYLES = (
    # (Li, 2019)
    rf"[(（\[](?:see |cf\. )?{_NAME}{_INSIDE}{{0,80}}?{_YEAR}{_INSIDE}{{0,40}}[)）\]]",
    rf"\b{_AUTHORS} ?[(（]{_YEAR}{_INSIDE}{{0,20}}[)）]",  # Li (2019)
    rf"\({_AUTHORS},? (?:pp?\. ?)?\d{{1,4}}(?:[-–]\d{{1,4}})?\)",  # (Li 42)
    rf"\((?:pp?\. ?\d|[Ii]bid){_INSIDE}{{0,20}}\)",
    r"\[\^?\d{1,3}(?:[,–-] ?\d{1,3}){0,9}\]",
    r"(?<=[.,;\"”’»])[¹²³⁴⁵⁶⁷⁸⁹]",
    r"https?://",
)
_CITATION = re.compile("|".join(_STYLES))
# Characters before and after a passage in which a citation counts as beside it.
BEFORE = 100
AFTER = 100


def is_cited(text: str, start: int, end: int) -> bool:
    """Looks only outside the passage: a citation inside it may have been copied with it."""
    before = text[max(start - BEFORE, 0) : start].rpartition("\n\n")[2]
    after = text[end : end + AFTER].partition("\n\n")[0]
    # A citation that closes the sentence before belongs to that sentence.
    before = re.split(r"[)\]]\.\s|\.\[\d+\]\s", before)[-1]
    return bool(_CITATION.search(before) or _CITATION.search(after))
