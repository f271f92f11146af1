"""Puts the text of a pasted picture where the picture stands."""

import base64
import contextlib
import re
from typing import TYPE_CHECKING
from urllib.parse import unquote

from plagcheck.extract.formats.package import Package
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import Look

if TYPE_CHECKING:
    from plagcheck.extract.ocr.pictures import Pictures

_DATA_ADDRESS = re.compile(r"\s*data:image/(?!svg)[\w.+-]+;base64,", re.IGNORECASE)


def write_part(package: Package, part: str | None, story: Story, look: Look) -> None:
    """A picture that is used twice, such as a logo on every slide, is read once."""
    if part is None or part not in package or look.vanished or not package.is_new(part):
        return
    if _pictures(story).has_time():
        write(package.read_picture(part), story)


def write_address(address: str, story: Story) -> None:
    """Only an address that holds the picture itself: nothing is fetched."""
    if found := _DATA_ADDRESS.match(address):
        with contextlib.suppress(ValueError):
            write(base64.b64decode(unquote(address[found.end() :]) + "=="), story)


def write(data: bytes, story: Story) -> None:
    if data and (paragraphs := _pictures(story).paragraphs(data)):
        aside = story.aside()
        for paragraph in paragraphs:
            aside.add(paragraph)
            aside.end_paragraph()


def _pictures(story: Story) -> "Pictures":
    transcript = story.transcript
    if transcript.pictures is None:
        from plagcheck.extract.ocr.pictures import Pictures  # slow to load, and most have none

        transcript.pictures = Pictures(transcript)
    return transcript.pictures
