"""Reads a page as a picture, with tesseract where it is installed."""

import re
import statistics
import subprocess
from functools import cache
from itertools import groupby
from typing import NamedTuple

import pypdfium2 as pdfium

from plagcheck.extract.formats.pdf.lines import Line
from plagcheck.extract.ocr import UNSPACED

_DPI = 300  # where tesseract is at its best
_LONGEST_SIDE = 4200  # pixels: scanning apps often make pages as big as posters
_PAGE_SECONDS = 180
_MOST_LANGUAGES = 4  # each one slows every page
# Handwriting, and scripts that are not installed, give nonsense with a confidence below this.
_LEAST_CONFIDENCE = 60
_NOT_LANGUAGES = {"osd", "equ", "snum"}
_WORD_ROW = "5"


class _Word(NamedTuple):
    line: tuple[str, ...]
    left: int
    top: int
    right: int
    bottom: int
    confidence: float
    text: str


def recognise(page: pdfium.PdfPage, seconds_left: float) -> list[Line] | None:
    """The page's lines, or None if it holds what looks like text but cannot be read."""
    if seconds_left <= 0 or not _languages():
        return None
    scale = min(_DPI / 72, _LONGEST_SIDE / max(page.get_size()))
    options = ("-l", _languages(), "--dpi", str(_DPI), "tsv")
    # Most scans are upright, and finding out which way up a page is takes as long as reading it.
    for rotation in (0, 90, 270, 180):
        bitmap = page.render(scale, rotation, grayscale=True)
        picture = b"P5 %d %d 255\n" % (bitmap.width, bitmap.height) + bitmap.to_numpy().tobytes()
        table = _tesseract("stdin", "stdout", *options, picture=picture)
        if table is None:
            return None
        words = _words(table)
        if not words and not rotation:
            return []
        if words and _is_legible(words):
            return _lines(words, bitmap.height)
    return None


@cache
def _languages() -> str:
    listed = (_tesseract("--list-langs") or "").splitlines()[1:]
    names = sorted(set(listed) - _NOT_LANGUAGES, key=lambda name: (name != "eng", name))
    return "+".join(names[:_MOST_LANGUAGES])


def _tesseract(*arguments: str, picture: bytes = b"") -> str | None:
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=picture,
            capture_output=True,
            timeout=_PAGE_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout.decode(errors="replace")


def _words(table: str) -> list[_Word]:
    words = []
    for row in table.splitlines():
        level, *cells = row.split("\t")
        if level == _WORD_ROW and cells[10].strip():
            left, top, width, height = map(int, cells[5:9])
            box = (left, top, left + width, top + height)
            words.append(_Word(tuple(cells[1:4]), *box, float(cells[9]), cells[10].strip()))
    return words


def _is_legible(words: list[_Word]) -> bool:
    weights = [len(word.text) for word in words]
    confidence = statistics.fmean([word.confidence for word in words], weights)
    # tesseract reads a page that lies on its side too, but the lines would not be in order.
    upright = sum(w.right - w.left for w in words) > sum(w.bottom - w.top for w in words) * 0.8
    return confidence >= _LEAST_CONFIDENCE and upright


def _lines(words: list[_Word], height: int) -> list[Line]:
    """All lines get one size: a scan's are too rough to use."""
    scale = 72 / _DPI
    size = 11.0
    lines = []
    for _, group in groupby(words, lambda word: word.line):
        _, lefts, tops, rights, bottoms, _, texts = zip(*group, strict=True)
        text = re.sub(f"(?<={UNSPACED.pattern}) (?={UNSPACED.pattern})", "", " ".join(texts))
        base = statistics.median(bottoms) * scale
        depth = (min(tops) + max(bottoms)) / 2 / height
        lines.append(
            Line(text, min(lefts) * scale, base - size, max(rights) * scale, base, size, depth)
        )
    return lines
