"""Markdown, as it looks when rendered."""

import re

from markdown_it import MarkdownIt

from plagcheck.extract import charsets, limits
from plagcheck.extract.formats import html
from plagcheck.extract.transcript import Story

# Past its nesting limit the library drops text; Python's own limit refuses the file instead.
_RENDERER = MarkdownIt("commonmark", {"maxNesting": 10_000}).enable(["table", "strikethrough"])
_FOOTNOTE = re.compile(r"^<p>(?=\[\^[^\]\s]+\]:)", re.MULTILINE)


def read(data: bytes, story: Story) -> None:
    write(charsets.decode(data), story)


def write(source: str, story: Story) -> None:
    # Rendering is slow, so a text that is far too long is refused before it.
    if len(source.split(maxsplit=2 * limits.MAX_WORDS)) > 2 * limits.MAX_WORDS:
        raise limits.too_many_words()
    page = _RENDERER.render(source.replace("\0", " "))
    html.write(_FOOTNOTE.sub('<p role="doc-footnote">', page), story)
