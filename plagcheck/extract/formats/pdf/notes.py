"""Footnotes and endnotes: known by their numbers, their smaller type and the marks in the text."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from plagcheck.extract.formats.pdf.blocks import Block
from plagcheck.extract.formats.pdf.body import Body
from plagcheck.extract.formats.pdf.fonts import RAISED
from plagcheck.extract.formats.pdf.lines import Line, same_size
from plagcheck.extract.paragraphs import Group
from plagcheck.structure import Role

MARK = re.compile(r"(?<!\d)\d{1,3}(?!\d)")

_OPENING = re.compile(r"(?P<number>\d{1,3})(?!\d|[.,]\d)(?P<stop>[.)] )?(?=.)|[*∗†‡]")
_FOOT = 0.5  # of the page's height: a note that nothing else proves starts below this
_FULL = 0.75  # of the body's width: a note whose last line is shorter has ended


def is_note(block: Block) -> bool:
    return bool(block.groups) and block.groups[0].role is Role.NOTE


def find(pages: list[list[Block]], body: Body) -> None:
    """Puts each note's blocks into a group. What runs over to the next page rejoins its note."""
    marked: set[int] = set()
    unfinished: Block | None = None
    awaited: set[int] = set()
    for blocks in pages:
        overdue = set(awaited)  # a note that finds no room on its mark's page is on the next
        blocks[:] = _with_notes(blocks, body, awaited, marked)
        awaited -= overdue
        if unfinished and (rest := _overflow(blocks, unfinished, body)):
            unfinished.lines += rest.lines
            blocks.remove(rest)
        last = blocks[-1] if blocks and is_note(blocks[-1]) else None
        is_open = last and (body.is_smaller(last.lines[-1]) or not last.lines[-1].ends_sentence)
        unfinished = last if is_open else None


def _with_notes(
    blocks: list[Block], body: Body, awaited: set[int], marked: set[int]
) -> Iterator[Block]:
    """`marked` gains the page's marks, and `awaited` those of them whose notes are not on it."""
    note: Block | None = None
    for at, block in enumerate(blocks):
        first = block.lines[0]
        if note and (block.groups or not _is_under(first, note.lines[-1])):
            note = None
        number = None if block.groups else _number(blocks, at, body, awaited, marked)
        if number is None and not (note and (body.is_smaller(first) or _follows(first, note))):
            marks = {mark for line in block.lines for mark in _marks(line)}
            awaited |= marks
            marked |= marks
            note = None
            yield block
            continue
        for line in block.lines:
            if note and _follows(line, note):
                number = note.groups[0].number + 1
            if number is not None:
                awaited.discard(number)
                note = Block([_parted(line)], block.page, (Group(Role.NOTE, number),))
                number = None
                yield note
            elif note and line is first and note.lines[-1].ends_sentence:
                note = Block([line], block.page, note.groups)
                yield note
            elif note:
                note.lines.append(line)


def _number(
    blocks: list[Block], at: int, body: Body, awaited: set[int], marked: set[int]
) -> int | None:
    """That of the note which the block opens, if it opens one."""
    line = blocks[at].lines[0]
    opening = _OPENING.match(line.text)
    if not opening or body.is_larger(line) or line.is_bold:
        return None
    number, is_small = int(opening["number"] or 0), body.is_smaller(line)
    if line.opens_raised and (is_small or number in marked):
        return number
    if number in awaited and is_small:
        return number
    if opening["stop"] or not at:
        return None
    rest = [block.lines[0] for block in blocks[at:]]
    if number in awaited:
        # In the body's own type, nothing but more notes may follow.
        return number if all(_OPENING.match(other.text) for other in rest) else None
    is_foot = line.depth > _FOOT and all(map(body.is_smaller, rest))
    return number if is_foot and not body.is_smaller(blocks[0].lines[0]) else None


def _is_under(line: Line, last: Line) -> bool:
    return line.middle > last.middle and same_size(line.size, last.size)


def _follows(line: Line, note: Block) -> bool:
    """Whether the line opens the next note, rather than going on with a number in this one."""
    opening = _OPENING.match(line.text)
    if not opening or opening["number"] != str(note.groups[0].number + 1):
        return False
    return line.opens_raised or line.text[opening.end() :].lstrip()[:1] not in ".,;:)–-"


def _marks(line: Line) -> Iterator[int]:
    at = 0
    for is_raised, run in groupby(line.styles, lambda style: style & RAISED):
        start, at = at, at + len(list(run))
        if is_raised and start:
            yield from map(int, MARK.findall(line.text[start:at]))


def _parted(line: Line) -> Line:
    """With a space between the note's number and its first word."""
    opening = _OPENING.match(line.text)
    end = opening.end("number") if opening else -1
    if end < 0 or not line.text[end].isalpha():
        return line
    styles = line.all_styles[:end] + b"\0" + line.all_styles[end:]
    return replace(line, text=f"{line.text[:end]} {line.text[end:]}", styles=styles)


def _overflow(blocks: list[Block], note: Block, body: Body) -> Block | None:
    """The rest of the last page's note stands above this page's notes, or alone at its foot."""
    at = next((at for at, block in enumerate(blocks) if is_note(block)), len(blocks)) - 1
    if at < 1 or blocks[at].groups:
        return None
    first, last = blocks[at].lines[0], note.lines[-1]
    is_alike = same_size(first.size, last.size) and body.is_smaller(first) == body.is_smaller(last)
    is_apart = first.middle - blocks[at - 1].lines[-1].middle > body.step
    if not (is_alike and is_apart and blocks[at].lines[-1].depth > _FOOT):
        return None
    if last.ends_sentence:
        is_above_notes = at + 1 < len(blocks) and not body.is_smaller(blocks[at - 1].lines[-1])
        return blocks[at] if is_above_notes else None
    return blocks[at] if last.width > _FULL * body.width else None
