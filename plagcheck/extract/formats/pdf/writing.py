"""From the lines of all pages to paragraphs with roles, written to a story."""

from itertools import groupby, pairwise

from plagcheck.extract.formats.pdf import (
    headings,
    layout,
    line_numbers,
    margins,
    notes,
    paragraphs,
    tables,
)
from plagcheck.extract.formats.pdf.blocks import Block
from plagcheck.extract.formats.pdf.body import measure
from plagcheck.extract.formats.pdf.fonts import BOLD, ITALIC, RAISED
from plagcheck.extract.formats.pdf.hyphens import Hyphens
from plagcheck.extract.formats.pdf.indents import Indents
from plagcheck.extract.formats.pdf.lines import Line
from plagcheck.extract.paragraphs import Group
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import Look
from plagcheck.structure import Role


def write(pages: list[list[Line]], story: Story, producer: str = "") -> None:
    """`producer` is the program that made the file, as the file names it."""
    line_numbers.drop(pages)
    body = measure(pages)
    headers, footers = margins.take(pages, body)
    by_page = [
        list(tables.blocks(layout.ordered(lines), number, len(pages), body))
        for number, lines in enumerate(pages)
    ]
    notes.find(by_page, body)
    indents = Indents(by_page, body)
    for blocks in by_page:
        indents.mark(blocks)
    blocks = paragraphs.joined(by_page, body)
    headings.mark(blocks, body, indents)

    hyphens = Hyphens([[line.text for line in block.lines] for block in blocks], producer)
    _write(blocks, story, hyphens)
    _write([Block([line], 0) for line in headers], story.transcript.header(), hyphens)
    _write([Block([line], 0) for line in footers], story.transcript.footer(), hyphens)


def _write(blocks: list[Block], story: Story, hyphens: Hyphens) -> None:
    opened: list[Group] = []
    for block in blocks:
        while opened and opened[-1] not in block.groups:
            story.close(opened.pop().role)
        for group in block.groups[len(opened) :]:
            story.open(group.role, group.number)
            opened.append(group)
        story.set_role(block.role, block.number)
        _add_text(block, story, hyphens)
        story.end_paragraph()
    if opened:
        story.close(opened[0].role)


def _add_text(block: Block, story: Story, hyphens: Hyphens) -> None:
    texts = [hyphens.ending(a.text, b.text) for a, b in pairwise(block.lines)]
    texts.append(block.lines[-1].text)
    text = "".join(texts)
    if not any(line.styles for line in block.lines):
        story.add(text)
        return
    styles = b"".join(
        line.all_styles[: len(own)].ljust(len(own), b"\0")
        for line, own in zip(block.lines, texts, strict=True)
    )
    is_heading = block.role in (Role.TITLE, Role.HEADING)
    end = 0
    for style, run in groupby(styles):
        start, end = end, end + len(list(run))
        look = Look(bold=bool(style & BOLD) and not is_heading, italic=bool(style & ITALIC))
        # What is raised at a note's start is its own number, and no mark.
        for mark in notes.MARK.finditer(text, start, end) if style & RAISED and start else ():
            story.add(text[start : mark.start()], look)
            story.mark_note(int(mark[0]), mark[0], look)
            start = mark.end()
        story.add(text[start:end], look)
