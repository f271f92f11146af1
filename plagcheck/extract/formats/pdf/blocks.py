"""Groups a page's lines into blocks, each a paragraph or the part of one that a column holds."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from plagcheck.extract.formats.pdf.body import Body, upper_decile
from plagcheck.extract.formats.pdf.lines import Line, same_size
from plagcheck.extract.ocr import UNSPACED
from plagcheck.extract.paragraphs import Group
from plagcheck.structure import Role

INDENT = 0.8  # font sizes
ALIGNED = 0.3  # font sizes

_PARAGRAPH_STEP = 1.25  # times the usual distance between lines
_WIDEST_STEP = 3  # font sizes: more than double spacing
_NEARBY = 6  # lines either side that show whether indents hang
_FULL = 0.85  # of the body's width
_FULL_CENTRED = 0.75  # likewise, for a centred line with the next one's first word added
_COLUMN_REACH = 4  # font sizes sideways, within which lines are of one column
# Shares of a line that a ragged edge may leave empty. Less cuts paragraphs, and more joins them.
_RAGGED, _RAGGED_AFTER_SENTENCE = 0.25, 0.12


@dataclass(slots=True, eq=False)
class Block:
    lines: list[Line]
    page: int
    groups: tuple[Group, ...] = ()
    role: Role | None = None
    number: int = 0

    @property
    def characters(self) -> int:
        return sum(len(line.text) for line in self.lines)


def offset(line: Line, other: Line) -> int:
    """1 if the line starts further in than the other, -1 if further out, and otherwise 0."""
    shift = (line.left - other.left) / (line.size or 1)
    return (shift > INDENT) - (shift < -INDENT)


def _closes(line: Line) -> bool:
    """A block quotation ends with its citation, after the full stop."""
    return line.ends_sentence or line.text.endswith(")")


class ParagraphSplitter:
    """Knows where a page's paragraphs end. Its methods take the index of a line."""

    def __init__(self, lines: list[Line], body: Body) -> None:
        self._lines, self._body = lines, body
        steps: dict[int, list[float]] = {}
        for above, below in pairwise(lines):
            if same_size(above.size, below.size) and below.middle > above.middle:
                steps.setdefault(round(below.size), []).append(below.middle - above.middle)
        # The lower quartile: on a page of short paragraphs, most steps are between paragraphs.
        self._steps = {size: sorted(found)[len(found) // 4] for size, found in steps.items()}
        across = sorted((line.left, line.right) for line in lines)
        self._lefts, self._rights = [left for left, _ in across], [right for _, right in across]

    def split(self, start: int, end: int) -> list[list[Line]]:
        starts = [start]
        for at in range(start + 1, end):
            if self._opened_by_last_line(starts[-1], at):
                starts.append(at - 1)
            if not self._continues(starts[-1], at):
                starts.append(at)
        return [self._lines[a:b] for a, b in pairwise([*starts, end]) if a < b]

    def _continues(self, start: int, at: int) -> bool:
        first, last, line = self._lines[start], self._lines[at - 1], self._lines[at]
        if not self._follows(at) or (line.opens_raised and last.ends_sentence):
            return False
        is_parted = self._step(at) > _PARAGRAPH_STEP * self._usual_step(start, at)
        is_short, shift, count = self._stops_short(at), offset(line, last), at - start
        if count > 1 and shift < 0 and (is_parted or _closes(last)) and not self._is_centred(at):
            return False
        if line.text[0].islower() and not last.ends_sentence and not line.starts_item:
            # Short lines alone prove nothing here: the text may be flowing round a picture.
            is_label = count == 1 and 2 * last.width < line.width
            is_set_in = shift > 0 and count > 1 and not self._is_centred(at)
            return not (is_short and (is_parted or is_label or is_set_in))
        if is_parted or is_short:
            return False
        if line.starts_item and (last.ends_sentence or first.starts_item):
            return False
        if last.is_bold != line.is_bold and (count == 1 if last.is_bold else last.ends_sentence):
            return last.is_bold and last.width > _FULL * self._body.width
        if count == 1:
            return not (shift == 0 and self._hangs(at) and self._is_outdented(at))
        if shift > 0:
            return not last.ends_sentence
        if shift < 0 and not self._is_centred(at):
            return not (offset(line, first) == 0 and self._hangs(at))
        return True

    def _opened_by_last_line(self, start: int, at: int) -> bool:
        """Whether the line before was an indented first line, which only this one can show.

        A block quotation is often set in just as far, and so is the rest of a hanging entry.
        """
        if at - start < 2 or not self._follows(at):
            return False
        before, last, line = self._lines[at - 2 : at + 1]
        return (
            offset(line, last) < 0
            and _closes(before)
            and self._step(at) < _PARAGRAPH_STEP * max(self._step(at - 1), self._body.step)
            and not (_closes(last) or self._stops_short(at) or self._is_centred(at))
            and (line.text[0].islower() or not self._hangs(at))
            and not line.starts_item
        )

    def _follows(self, at: int) -> bool:
        """Whether it is the next line of the same column, in the same type."""
        last, line = self._lines[at - 1], self._lines[at]
        return (
            line.turn == last.turn
            and same_size(last.size, line.size)
            and 0 < self._step(at) < _WIDEST_STEP * line.size
            and line.left <= last.right + _COLUMN_REACH * line.size
            and line.right >= last.left - _COLUMN_REACH * line.size
        )

    def _step(self, at: int) -> float:
        return self._lines[at].middle - self._lines[at - 1].middle

    def _usual_step(self, start: int, at: int) -> float:
        """A double-spaced paragraph may share its page with single-spaced ones."""
        usual = self._steps.get(round(self._lines[at].size), self._step(at))
        if at - start > 1:
            return max(usual, min(self._step(at - 1), self._step(start + 1)))
        last = self._lines[start]
        runs_on = not last.ends_sentence and last.width > _FULL * self._body.width
        return max(usual, self._body.step) if runs_on else usual

    def _is_centred(self, at: int) -> bool:
        last, line = self._lines[at - 1], self._lines[at]
        return offset(line, last) != 0 and abs(line.centre - last.centre) < ALIGNED * line.size

    def _is_outdented(self, at: int) -> bool:
        """Whether the next line is set in from this one, which runs on into it."""
        return (
            at + 1 < len(self._lines)
            and offset(self._lines[at + 1], self._lines[at]) > 0
            and not self._stops_short(at + 1)
        )

    def _hangs(self, at: int) -> bool:
        """Where indents hang, lines stop short before a step out, and not before a step in."""
        votes = 0
        for near in range(max(at - _NEARBY, 1), min(at + _NEARBY, len(self._lines))):
            last, line = self._lines[near - 1], self._lines[near]
            if (shift := offset(line, last)) and self._follows(near):
                if self._stops_short(near):
                    votes -= shift
                elif not last.ends_sentence:
                    votes += shift
        return votes > 0

    def _stops_short(self, at: int) -> bool:
        """Whether this line's first word would have fitted on the last: the break was typed."""
        last, line = self._lines[at - 1], self._lines[at]
        word = 1 if UNSPACED.match(line.text) else len(line.text.partition(" ")[0]) + 1
        needed = word * line.width / len(line.text)
        if self._is_centred(at) and last.width + needed < _FULL_CENTRED * self._body.width:
            return True
        reach = _COLUMN_REACH * last.size
        first = bisect_left(self._lefts, last.left - reach)
        rights = self._rights[first : bisect_right(self._lefts, last.left + reach)]
        edge = max(upper_decile(rights), line.right)
        slack = (edge - last.left) * (_RAGGED_AFTER_SENTENCE if last.ends_sentence else _RAGGED)
        return edge - last.right > needed + slack
