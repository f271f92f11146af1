"""Pictures that stand among a document's text. Those of prose are read; figures are passed over."""

import os
import re
import time
from collections.abc import Callable, Sequence
from itertools import pairwise

from PIL.Image import Image

from plagcheck.english import gettext_noop
from plagcheck.extract import limits
from plagcheck.extract.ocr import UNSPACED, decoding, tesseract
from plagcheck.extract.ocr.survey import Survey
from plagcheck.extract.ocr.tesseract import Reading, TextLine
from plagcheck.extract.result import ExtractError
from plagcheck.extract.transcript import Transcript

_NARROWEST = 150  # pixels: too few for a line of words
# These trade a short sentence that is missed against the labels of a chart that a class shares.
_LINE_WORDS = 5
_FEWEST_WORDS = 8
_PROSE_SHARE = 0.5
_WORD = re.compile(rf"{UNSPACED.pattern}{{1,2}}|[^\W\d_]{{2,}}")
_ENDS_SENTENCE = re.compile(r"[.!?:。]\W*$")


class Pictures:
    """One for each file, whose pictures share the limits on time. Call `report` after the last."""

    def __init__(self, transcript: Transcript) -> None:
        self._transcript = transcript
        self.deadline = time.monotonic() + limits.MAX_OCR_SECONDS
        self._wasted = 0.0
        self._read = self._unread = 0

    def paragraphs(self, data: bytes, crop: Sequence[float] = (0, 0, 0, 0)) -> list[str]:
        """The prose in a picture file. There is none in a figure, or in what is no bitmap.

        `crop` has the shares that are cut off at the left, top, right and bottom.
        """
        try:
            reading = self.read(lambda: _cropped(next(decoding.pages(data)), crop))
        except ExtractError as error:
            self._unread += error.code == "too_large"
            return []
        return _paragraphs(reading.lines) if reading else []

    def has_time(self) -> bool:
        """Whether one more picture can be looked at. If not, it counts as unread."""
        has_time = self._wasted < limits.MAX_FIGURE_SECONDS
        self._unread += not has_time
        return has_time

    def read(self, load: Callable[[], Image | None]) -> Reading | None:
        """The confident lines of the grey bitmap that `load` gives, if it is a picture of prose."""
        if not self.has_time():
            return None
        started, reading = processor_seconds(), None
        try:
            picture = load()
            reading = self._prose(picture) if picture else None
        finally:
            self._wasted += 0 if reading else processor_seconds() - started
        return reading

    def report(self) -> None:
        if self._read:
            message = gettext_noop("Some of the text is from pictures, and may be misread.")
            self._transcript.notify("scanned_pictures", message, count=self._read)
        if self._unread:
            message = (
                gettext_noop("Pictures that may hold text could not be read, and were not checked.")
                if tesseract.is_installed()
                else gettext_noop(
                    "Pictures that may hold text need tesseract to be read, and were not checked."
                )
            )
            self._transcript.notify("unread_pictures", message, count=self._unread)

    def _prose(self, picture: Image) -> Reading | None:
        if max(picture.size) < _NARROWEST or not (survey := Survey(picture)).has_print:
            return None
        reading = tesseract.read(survey.cleaned(), self.deadline, survey.turns)
        if reading is None:
            self._unread += 1
            return None
        lines = [line for line in reading.lines if line.confidence >= tesseract.LEAST_CONFIDENCE]
        counts = [len(_WORD.findall(line.text)) for line in lines]
        in_prose = sum(count for count in counts if count >= _LINE_WORDS)
        if in_prose < max(_FEWEST_WORDS, _PROSE_SHARE * sum(len(x.text.split()) for x in lines)):
            return None
        self._read += 1
        return reading._replace(lines=lines)


def processor_seconds() -> float:
    """Those of tesseract too. Unlike the clock's, they do not run out on a busy host."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def _cropped(picture: Image, crop: Sequence[float]) -> Image | None:
    left, top, right, bottom = (
        round(max(share, 0) * size) for share, size in zip(crop, 2 * picture.size, strict=True)
    )
    if left + right >= picture.width or top + bottom >= picture.height:
        return None
    return picture.crop((left, top, picture.width - right, picture.height - bottom))


def _paragraphs(lines: list[TextLine]) -> list[str]:
    found = [lines[0].text]
    for before, line in pairwise(lines):
        # With double spacing, tesseract takes every line for a paragraph.
        is_short = 2 * (before.right - before.left) < line.right - line.left
        if line.paragraph != before.paragraph and (is_short or _ENDS_SENTENCE.search(before.text)):
            found.append(line.text)
        elif before.text.endswith("-") and before.text[-2:-1].isalpha() and line.text[0].islower():
            found[-1] = found[-1][:-1] + line.text
        else:
            found[-1] += line.text if UNSPACED.match(line.text) else f" {line.text}"
    return found
