"""Jupyter notebooks: the cells of text, without the code that a whole class may share."""

import json
from collections.abc import Iterator
from typing import Any

from plagcheck.english import gettext_noop
from plagcheck.extract import charsets
from plagcheck.extract.formats import markdown
from plagcheck.extract.transcript import Story


def read(data: bytes, story: Story) -> None:
    notebook = json.loads(charsets.decode(data))
    for sheet in notebook.get("worksheets", [notebook]):  # until version 4 of the format
        for cell in sheet["cells"]:
            for source in _prose(cell):
                markdown.write(source, story)
            if cell["cell_type"] == "code" and (cell.get("source") or cell.get("input")):
                message = gettext_noop(
                    "The notebook's code, its comments and its results were not checked."
                )
                story.transcript.notify("unread_code", message)


def _prose(cell: dict[str, Any]) -> Iterator[str]:
    """As Markdown. A notebook stores a text whole, or as a list of lines."""
    if cell["cell_type"] == "code":
        for output in cell.get("outputs", ()):
            if shown := output.get("data", {}).get("text/markdown"):
                yield "".join(shown)
        return
    source = "".join(cell["source"])
    for name, kinds in (cell.get("attachments") or {}).items():
        for kind, picture in kinds.items():
            address = f"data:{kind};base64,{''.join(''.join(picture).split())}"
            source = source.replace(f"attachment:{name}", address, 1)
    yield f"# {source}" if cell["cell_type"] == "heading" else source
