"""Joins the blocks of a paragraph that the end of a column or a page has cut."""

from plagcheck.extract.formats.pdf import notes
from plagcheck.extract.formats.pdf.blocks import Block, offset
from plagcheck.extract.formats.pdf.body import Body
from plagcheck.extract.formats.pdf.lines import same_size
from plagcheck.structure import Role

_FULL_LINE = 30  # characters: a shorter line that stands alone is a heading or a cell
_FULL = 0.85  # of the widest line around
_LOOKED_BACK = 20  # blocks of small print, such as a figure's labels, that may lie in between


def joined(pages: list[list[Block]], body: Body) -> list[Block]:
    """Footnotes come to stand after the paragraph that they interrupt."""
    found: list[Block] = []
    flow: list[Block] = []
    for blocks in pages:
        depth = None
        for block in blocks:
            first = block.lines[0]
            is_cut, depth = depth is None or first.middle < depth, block.lines[-1].middle
            least = min(body.size, first.size) - 1
            before = (b for b in reversed(flow[-_LOOKED_BACK:]) if b.lines[-1].size > least)
            last = next(before, None) if is_cut else None
            if last and _runs_on(last, block, body):
                last.lines += block.lines
                if last.role is Role.BLOCK_QUOTE and block.role is None and block.lines[1:]:
                    last.role = None  # it was only an indented first line
                continue
            found.append(block)
            if not notes.is_note(block):
                flow.append(block)
    return found


def _runs_on(block: Block, following: Block, body: Body) -> bool:
    lines, next_lines = block.lines, following.lines
    last, line = lines[-1], next_lines[0]
    if block.groups or following.groups or not same_size(last.size, line.size) or line.starts_item:
        return False
    is_quote = block.role is following.role is Role.BLOCK_QUOTE
    if line.text[0].islower():
        return True
    widest = max(each.width for each in (*lines[-3:], line))
    is_full = last.width > _FULL * widest and (lines[1:] or len(last.text) > _FULL_LINE)
    if not is_full or last.is_bold != line.is_bold:
        return is_quote and not last.ends_sentence
    if is_quote:
        return True
    opening = offset(next_lines[0], next_lines[1]) if next_lines[1:] else None
    if opening == -1 and (not lines[1:] or offset(lines[0], lines[1]) == -1):
        return False  # the next entry of a list with hanging indents
    if not last.ends_sentence:
        return True
    if not next_lines[1:] and 0 < line.left - lines[0].left < body.width / 4:
        return line.width < _FULL * last.width and (not lines[1:] or offset(line, last) == 0)
    # After a full stop, only a first-line indent that is missing shows that the paragraph goes on.
    indents = len(lines) > 1 and lines[0].left > lines[1].left + line.size
    return indents and opening == 0
