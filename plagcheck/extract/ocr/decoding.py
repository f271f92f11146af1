"""Picture files as grey bitmaps, the right way up and of a bounded size."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image, ImageOps

from plagcheck.extract import limits, refusals

LONGEST_SIDE = 4200  # pixels: a page at over 300 dpi. More only slows tesseract.

# No other decoder gets to see a student's file: some start outside programs.
_FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "BMP", "GIF")


def pages(data: bytes) -> Iterator[Image.Image]:
    """Only a TIFF has several. Raises ExtractError for a file that cannot be decoded."""
    with _refusing():
        file = Image.open(io.BytesIO(data), formats=_FORMATS)
        count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
    limits.check_pages(count)
    for number in range(count):
        with _refusing():
            file.seek(number)
            page = _grey(file)
        yield page


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError as error:
        raise limits.too_many_pixels() from error
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise refusals.unsupported("picture") from error


def _grey(file: Image.Image) -> Image.Image:
    file.draft("L", (LONGEST_SIDE // 2, LONGEST_SIDE // 2))  # a JPEG shrinks as it is decoded
    if file.width * file.height > limits.MAX_PIXELS:
        raise limits.too_many_pixels()
    ImageOps.exif_transpose(file, in_place=True)
    if file.mode.startswith("I;16"):
        grey = file.convert("I").point(lambda value: value / 256).convert("L")
    elif file.has_transparency_data:
        ink, opacity = file.convert("LA").split()
        grey = Image.composite(ink, Image.new("L", file.size, "white"), opacity)
    else:
        grey = file.convert("L")
    grey.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    return grey
