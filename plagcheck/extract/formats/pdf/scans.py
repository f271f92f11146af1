"""Reads a whole page as a picture."""

import statistics

import pypdfium2 as pdfium
from PIL.Image import Image

from plagcheck.extract.formats.pdf.lines import Line
from plagcheck.extract.ocr import tesseract
from plagcheck.extract.ocr.decoding import LONGEST_SIDE
from plagcheck.extract.ocr.survey import Survey
from plagcheck.extract.ocr.tesseract import Reading

SIZE = 11.0  # points, for every line that is read from a picture: its own is too rough to use
SCALE = tesseract.DPI / 72  # pixels a point

_CHARACTER_WIDTH = 0.45  # font sizes, in ordinary type


def read(page: pdfium.PdfPage, deadline: float) -> list[Line] | None:
    """The page's lines, or None if it holds what looks like text but cannot be read."""
    if not tesseract.is_installed():
        return None
    picture: Image = page.render(reading_scale(page), grayscale=True).to_pil()
    survey = Survey(picture)
    reading = tesseract.read(survey.cleaned(), deadline, survey.turns)
    return None if reading is None else lines_of(reading, SCALE)


def reading_scale(page: pdfium.PdfPage) -> float:
    """Pixels a point at which to draw it for OCR. Some apps make pages like posters."""
    return float(min(SCALE, LONGEST_SIDE / max(page.get_size())))


def scale_of(reading: Reading) -> float:
    """Pixels a point, judged by the print, for a picture that has no size on paper."""
    widths = ((line.right - line.left) / len(line.text) for line in reading.lines)
    return max(statistics.median(widths), 1) / (_CHARACTER_WIDTH * SIZE)


def lines_of(reading: Reading, scale: float) -> list[Line]:
    lines = []
    for line in reading.lines:
        left, right, base = line.left / scale, line.right / scale, line.baseline / scale
        depth = (base - SIZE / 4) * scale / reading.height
        lines.append(Line(line.text, left, base - SIZE, right, base, SIZE, depth))
    return lines
