"""Puts the text of a pasted picture where the picture stands."""

import base64
import contextlib
import re
from typing import TYPE_CHECKING
from urllib.parse import unquote

from plagcheck.extract.formats import crops
from plagcheck.extract.formats.package import Element, Package, child, name, number
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import Look

if TYPE_CHECKING:
    from plagcheck.extract.ocr.pictures import Pictures

_NARROWEST = 720_000  # 2 cm. Text in a picture that is drawn smaller would only pad the paper.
_DATA_ADDRESS = re.compile(r"\s*data:image/(?!svg)[\w.+-]+;base64,", re.IGNORECASE)


def write_office(package: Package, part: str, picture: Element, story: Story, look: Look) -> None:
    """`picture` is a `blip` or an `imagedata` in that part of a Word file or of slides."""
    target = package.target(part, picture, "embed" if name(picture) == "blip" else "id")
    crop = crops.of_office(picture)
    frame = next(picture.iterancestors("{*}inline", "{*}anchor"), None)
    if number(child(frame, "extent"), "cx", _NARROWEST) >= _NARROWEST:
        write(load(package, target, crop, story, look), story, crop)


def load(package: Package, part: str | None, crop: object, story: Story, look: Look) -> bytes:
    """Empty if it need not be read: a logo on every slide, cropped alike, is read once."""
    if part is None or part not in package or look.vanished or not package.is_new(f"{part} {crop}"):
        return b""
    return package.read_picture(part) if _pictures(story).has_time() else b""


def write_address(address: str, story: Story) -> None:
    """Only an address that holds the picture itself: nothing is fetched."""
    if found := _DATA_ADDRESS.match(address):
        with contextlib.suppress(ValueError):
            write(base64.b64decode(unquote(address[found.end() :]) + "=="), story)


def write(data: bytes, story: Story, crop: crops.Crop = crops.WHOLE) -> None:
    if data and (paragraphs := _pictures(story).paragraphs(data, crop)):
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
