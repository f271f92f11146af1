"""A text as lines and paragraphs, and the roles that plain text shows by its shape."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import regex

from plagcheck.structure import Role, Span, Structure

# A line of this length may have been wrapped by hand. After a longer one, a paragraph ends.
SHORTEST_WRAPPED_LINE = 55
LONGEST_WRAPPED_LINE = 160
LONGEST_HEADING_WORDS = 12
# A shorter line is no paragraph for a heading to stand over, nor a block to be quoted.
SHORTEST_PARAGRAPH_WORDS = 15

_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_BREAK = re.compile(r"\n(?:[^\S\n]*\n)*")
_WORD = regex.compile(
    r"[\u3040-\u9fff]{1,2}|[\u0e00-\u0eff]{1,5}|[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’]\p{L}+)?"
)
_SENTENCE_END = re.compile(r"""[.!?…؟۔।。！？]["'”’»)\]」]{0,3}$""")
_CLOSED = re.compile(r"(?:[.!?。]|\d\)?)$")
_BULLET = re.compile(r"[-*•‣◦▪–]\s+(?=\S)")
_NUMBER = re.compile(r"\(?(?:\d{1,3}|[a-z])[.)]\s+(?=\S)")
_SET_IN = re.compile(r"\t| {3,}|\s{0,3}>")


def word_count(text: str) -> int:
    """Roughly, in any script. For judging shapes: scores count tokens."""
    return len(_WORD.findall(text))


@dataclass(frozen=True)
class Line:
    """What the writer typed before pressing Enter: a paragraph, a heading, an entry in a list."""

    start: int
    end: int
    text: str

    @cached_property
    def words(self) -> int:
        return word_count(self.text)

    @property
    def ends_sentence(self) -> bool:
        return bool(_SENTENCE_END.search(self.text[-4:]))


class Layout:
    """Without `structure`, the roles are those of the text's shape."""

    def __init__(self, text: str, structure: Structure = ()) -> None:
        self.text = text
        self.lines = list(_lines(text))
        self.guessed = not structure
        self.structure = structure or list(_shape(text, self.lines))
        self._by_role: dict[Role, list[Span]] = {}
        for span in self.structure:
            self._by_role.setdefault(span.role, []).append(span)

    def spans(self, *roles: Role) -> list[Span]:
        return sorted(span for role in roles for span in self._by_role.get(role, ()))

    def has(self, line: Line, *roles: Role) -> bool:
        for role in roles:
            spans = self._by_role.get(role, [])
            number = bisect_right(spans, line.start, key=lambda span: span.start)
            if number and line.start < spans[number - 1].end:
                return True
        return False


def paragraphs(text: str) -> Iterator[tuple[int, int]]:
    start = line = 0
    for gap in _BREAK.finditer(text):
        if len(gap[0]) > 1 or gap.start() - line > LONGEST_WRAPPED_LINE:
            if gap.start() > start:
                yield start, gap.start()
            start = gap.end()
        line = gap.end()
    if start < len(text):
        yield start, len(text)


def _lines(text: str) -> Iterator[Line]:
    for first, last in paragraphs(text):
        found = list(_LINE.finditer(text, first, last))
        start = found[0].start() if found else 0
        for before, after in pairwise(found):
            if not _is_wrapped(before[0], after[0], after.start() - before.end() > 2):
                yield Line(start, before.end(), text[start : before.end()])
                start = after.start()
        if found:
            yield Line(start, found[-1].end(), text[start : found[-1].end()])


def _is_wrapped(before: str, after: str, hanging: bool) -> bool:
    if len(before) < SHORTEST_WRAPPED_LINE or _BULLET.match(after) or _NUMBER.match(after):
        return False
    if hanging or "//" in before.rpartition(" ")[2]:
        return hanging
    return after[0].islower() or not _CLOSED.search(before[-2:])


def _shape(text: str, lines: list[Line]) -> Iterator[Span]:
    long_lines = [line for line in lines if len(line.text) > SHORTEST_WRAPPED_LINE]
    set_in = [line for line in long_lines if _is_set_in(text, line)]
    # Where most paragraphs are set in, that is how this writer begins one.
    blocks = set(set_in) if 2 * len(set_in) < len(long_lines) else set()
    for number, line in enumerate(lines):
        led_in = number > 0 and lines[number - 1].text.endswith((":", "："))
        if line in blocks and (led_in or "\n" in line.text or line.text.startswith(">")):
            yield Span(line.start, line.end, Role.BLOCK_QUOTE)
        elif _is_heading(text, line, lines[number + 1 : number + 2]):
            yield Span(line.start, line.end, Role.HEADING, 1)
        elif _BULLET.match(line.text):
            yield Span(line.start, line.end, Role.LIST_ITEM, 1)
        elif _NUMBER.match(line.text):
            yield Span(line.start, line.end, Role.NUMBERED_ITEM, 1)


def _is_set_in(text: str, line: Line) -> bool:
    margin = text.rfind("\n", 0, line.start) + 1
    return all(_SET_IN.match(row) for row in text[margin : line.end].split("\n"))


def _is_heading(text: str, line: Line, following: list[Line]) -> bool:
    stands_clear = not text[max(line.start - 2, 0) : line.start].strip()
    return (
        len(line.text) <= LONGEST_WRAPPED_LINE
        and stands_clear
        and (line.text[-1].isalnum() or line.text[-1] == "?")
        and not line.text[0].islower()
        and not _BULLET.match(line.text)
        and line.words <= LONGEST_HEADING_WORDS
        and any(after.words >= SHORTEST_PARAGRAPH_WORDS for after in following)
    )
