"""What joins one line of a paragraph to the next: a space, a hyphen or nothing."""

import re
from collections import Counter
from itertools import pairwise

from plagcheck.extract.ocr import UNSPACED

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_BROKEN = re.compile(r"(?<![^\W\d_])([^\W\d_]+)[-‐]$")
_LETTERS = re.compile(r"[^\W\d_]+")
# English words that start a compound far more often than they start a longer word.
_COMPOUND_HEADS = {"well", "self", "half", "twenty", "thirty", "forty", "fifty"}
_LONGEST_WORD = 60
_SHORTEST_HALF = 4  # letters of a compound: a shorter word is as likely a syllable
_COMPOUND_STARTS = set("-0123456789")
# These hyphenate only if asked to, and then in a larger share of the lines than this.
_WORD_PROCESSOR = re.compile("Word|Skia|Google|Quartz|Pages|LibreOffice|OpenOffice|Microsoft")
_TYPED_SHARE = 0.06


class Hyphens:
    """Tells "infor-mation" from "well-known" by how the document spells its words elsewhere."""

    def __init__(self, paragraphs: list[list[str]], producer: str) -> None:
        """`producer` is the program that made the file, as the file names it."""
        self._words: Counter[str] = Counter()
        breaks: list[tuple[str, str]] = []
        for lines in paragraphs:
            self._words.update(_WORD.findall(" ".join(lines).lower()))
            breaks += filter(None, (_halves(*pair) for pair in pairwise(lines)))
        self._words.subtract(half for halves in breaks for half in halves)
        self._hyphenates = any(self._words[head + tail] > 0 for head, tail in breaks)
        is_rare = len(breaks) <= _TYPED_SHARE * sum(map(len, paragraphs))
        self._all_typed = (
            is_rare and not self._hyphenates and bool(_WORD_PROCESSOR.search(producer))
        )

    def ending(self, line: str, following: str) -> str:
        """The line with whatever joins it to the next."""
        if halves := _halves(line, following):
            head = halves[0]
            capital = following[0].isupper() and not (line[-2] + following[:2]).isupper()
            typed = capital or line[: -len(head) - 1][-1:] in _COMPOUND_STARTS
            return line if typed or self._is_compound(*halves) else line[:-1]
        if line[-1] in "-–—/" and not line[:-1].endswith(" ") and len(line) > 1:
            return line
        return line if UNSPACED.match(line[-1]) and UNSPACED.match(following) else f"{line} "

    def _is_compound(self, head: str, tail: str) -> bool:
        joined, apart = self._words[head + tail], self._words[f"{head}-{tail}"]
        if joined > 0 or apart > 0:
            return apart > joined
        if self._all_typed or head in _COMPOUND_HEADS or len(head) == 1:
            return True
        known = all(self._words[half] > 0 and len(half) >= _SHORTEST_HALF for half in (head, tail))
        return known and not self._hyphenates


def _halves(line: str, following: str) -> tuple[str, str] | None:
    if line[-1] not in "-‐":
        return None
    head, tail = _BROKEN.search(line[-_LONGEST_WORD:]), _LETTERS.match(following)
    return (head[1].lower(), tail[0].lower()) if head and tail else None
