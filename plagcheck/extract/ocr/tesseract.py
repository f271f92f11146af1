"""Runs tesseract, where it is installed, and gathers its words into lines."""

import re
import statistics
import subprocess
import time
from functools import cache
from itertools import groupby
from typing import NamedTuple

from PIL.Image import Image

from plagcheck.extract.ocr import UNSPACED

DPI = 300  # where tesseract is at its best
# Handwriting, and scripts that are not installed, give nonsense with a confidence below this.
LEAST_CONFIDENCE = 60

_RUN_SECONDS = 180
_MOST_LANGUAGES = 4  # each one slows every page
_NOT_LANGUAGES = {"osd", "equ", "snum"}
_WORD_ROW = "5"
_NEEDLESS_SPACE = re.compile(f"(?<={UNSPACED.pattern}) (?={UNSPACED.pattern})")


class TextLine(NamedTuple):
    """Places are in pixels from the top left corner."""

    text: str
    left: int
    right: int
    baseline: float
    paragraph: tuple[str, ...]
    confidence: float


class Reading(NamedTuple):
    lines: list[TextLine]
    width: int
    height: int
    """Of the picture, once it is the right way up."""


class _Word(NamedTuple):
    line: tuple[str, ...]
    left: int
    top: int
    right: int
    bottom: int
    confidence: float
    text: str


def is_installed() -> bool:
    return bool(_languages())


def read(picture: Image, deadline: float, turns: tuple[int, ...] = (0,)) -> Reading | None:
    """None if the grey picture holds what looks like text, but that cannot be read in time.

    `turns` are degrees to try in order, since finding out which way up a page is takes as long
    as reading it. `deadline` is by `time.monotonic`.
    """
    options = ("stdin", "stdout", "-l", _languages(), "--dpi", str(DPI), "tsv")
    for turn in turns if is_installed() else ():
        turned = picture.rotate(-turn, expand=True)
        data = b"P5 %d %d 255\n" % turned.size + turned.tobytes()
        table = _run(*options, data=data, seconds=deadline - time.monotonic())
        if table is None:
            return None
        words = _words(table)
        if _is_legible(words) if words else turn == turns[0]:
            lines = [_line(list(same)) for _, same in groupby(words, lambda word: word.line)]
            return Reading(lines, *turned.size)
    return None


@cache
def _languages() -> str:
    listed = (_run("--list-langs") or "").splitlines()[1:]
    names = sorted(set(listed) - _NOT_LANGUAGES, key=lambda name: (name != "eng", name))
    return "+".join(names[:_MOST_LANGUAGES])


def _run(*arguments: str, data: bytes = b"", seconds: float = _RUN_SECONDS) -> str | None:
    if seconds <= 0:
        return None
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=data,
            capture_output=True,
            timeout=min(seconds, _RUN_SECONDS),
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


def _confidence(words: list[_Word]) -> float:
    return statistics.fmean([w.confidence for w in words], [len(w.text) for w in words])


def _is_legible(words: list[_Word]) -> bool:
    # tesseract reads a page that lies on its side too, but the lines would not be in order.
    upright = sum(w.right - w.left for w in words) > sum(w.bottom - w.top for w in words) * 0.8
    return _confidence(words) >= LEAST_CONFIDENCE and upright


def _line(words: list[_Word]) -> TextLine:
    _, lefts, _, rights, bottoms, _, texts = zip(*words, strict=True)
    text = _NEEDLESS_SPACE.sub("", " ".join(texts))
    baseline, paragraph = statistics.median(bottoms), words[0].line[:2]
    return TextLine(text, min(lefts), max(rights), baseline, paragraph, _confidence(words))
