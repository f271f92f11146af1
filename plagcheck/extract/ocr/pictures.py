"""Pictures that stand among a document's text. Those of prose are read; figures are passed over."""

import re
import time
from collections.abc import Sequence
from itertools import pairwise

from PIL.Image import Image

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
    """One for each file, whose pictures share a limit on time. Call `report` after the last."""

    def __init__(self, transcript: Transcript) -> None:
        self._transcript = transcript
        self._seconds_left: float = limits.MAX_PICTURE_SECONDS
        self._read = self._unread = 0

    def paragraphs(self, data: bytes, crop: Sequence[float] = (0, 0, 0, 0)) -> list[str]:
        """The prose in a picture file. There is none in a figure, or in what is no bitmap.

        `crop` has the shares that are cut off at the left, top, right and bottom.
        """
        if not self.has_time():
            return []
        started = time.monotonic()
        try:
            picture = next(decoding.pages(data))
        except ExtractError as error:
            self._unread += error.code == "too_large"
            return []
        finally:
            self.spend(time.monotonic() - started)
        left, top, right, bottom = (
            round(max(share, 0) * size) for share, size in zip(crop, 2 * picture.size, strict=True)
        )
        if left + right >= picture.width or top + bottom >= picture.height:
            return []
        reading = self.read(
            picture.crop((left, top, picture.width - right, picture.height - bottom))
        )
        return _paragraphs(reading.lines) if reading else []

    def has_time(self) -> bool:
        """Whether one more picture can be looked at. If not, it counts as unread."""
        self._unread += self._seconds_left <= 0
        return self._seconds_left > 0

    def spend(self, seconds: float) -> None:
        self._seconds_left -= seconds

    def read(self, picture: Image) -> Reading | None:
        """The confident lines of a grey bitmap, if it is a picture of prose."""
        started = time.monotonic()
        try:
            return self._prose(picture, started + self._seconds_left)
        finally:
            self.spend(time.monotonic() - started)

    def report(self) -> None:
        if self._read:
            message = "Some of the text is from pictures, and may be misread."
            self._transcript.notify("scanned_pictures", message, count=self._read)
        if self._unread:
            why = "could not be read" if tesseract.is_installed() else "need tesseract to be read"
            message = f"Pictures that may hold text {why}, and were not checked."
            self._transcript.notify("unread_pictures", message, count=self._unread)

    def _prose(self, picture: Image, deadline: float) -> Reading | None:
        if max(picture.size) < _NARROWEST or not (survey := Survey(picture)).has_print:
            return None
        reading = tesseract.read(survey.cleaned(), deadline, survey.turns)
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
