"""Titles, headings and captions, from size, weight and place."""

import re
from itertools import zip_longest
from typing import NamedTuple

from plagcheck.extract.formats.pdf.blocks import Block
from plagcheck.extract.formats.pdf.body import Body
from plagcheck.extract.formats.pdf.indents import Indents
from plagcheck.structure import Role

_LONGEST = 200  # characters: anything longer is prose, however it is set
_PROSE = 60  # characters
_DEEPEST = 6
_CAPTION = re.compile(
    r"(?:Fig(?:ure|ura|uur|\.)|Tab(?:le|la|elle|ella|leau|el|\.)|Abb(?:ildung|\.)) ?"
    r"\d[\d.]*(?:[.:](?: |$)| [-–—]|$)",
    re.IGNORECASE,
)


class _Look(NamedTuple):
    """The greater is the higher heading."""

    size: int
    is_centred: bool
    is_bold: bool


def mark(blocks: list[Block], body: Body, indents: Indents) -> None:
    flow = [block for block in blocks if not block.groups]
    bold = sum(block.characters for block in flow if block.lines[0].is_bold)
    bold_stands_out = 2 * bold < sum(block.characters for block in flow)
    looks: dict[Block, _Look] = {}
    for block, following in zip_longest(flow, flow[1:]):
        first, last = block.lines[0], block.lines[-1]
        if _CAPTION.match(first.text):
            block.role, block.number = Role.CAPTION, 0
            continue
        if block.characters > _LONGEST or block.role is Role.LIST_ITEM or body.is_smaller(first):
            continue
        is_bold = bold_stands_out and all(line.is_bold for line in block.lines)
        is_centred = indents.is_centred(block)
        # Centred alone, it must head something: every line of a title page is centred.
        heads = following and following.characters > _PROSE and not indents.is_centred(following)
        is_set_off = (is_bold or (is_centred and heads)) and last.text[-1] not in ".,;"
        if (body.is_larger(first) or is_set_off) and sum(map(str.isalpha, first.text)) > 1:
            looks[block] = _Look(round(first.size), is_centred, is_bold)
    ranks = sorted(looks.values(), reverse=True)
    if ranks and ranks[0] not in ranks[1:]:
        title = max(looks, key=looks.__getitem__)
        if title is next(iter(looks)) and title.page == flow[0].page and _is_early(title, flow):
            title.role, title.number = Role.TITLE, 0
            del looks[title], ranks[0]
    levels = {look: level for level, look in enumerate(dict.fromkeys(ranks), 1)}
    for block, look in looks.items():
        block.role, block.number = Role.HEADING, min(levels[look], _DEEPEST)


def _is_early(title: Block, flow: list[Block]) -> bool:
    return all(block.characters <= _LONGEST for block in flow[: flow.index(title)])
