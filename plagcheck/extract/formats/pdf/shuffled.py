"""Compares text that is in no known language with what its page shows."""

from difflib import SequenceMatcher
from enum import Enum, auto

from plagcheck.extract import limits
from plagcheck.extract.formats.pdf import language
from plagcheck.extract.formats.pdf.lines import Line, turned
from plagcheck.extract.formats.pdf.objects import Objects, enclosing
from plagcheck.extract.formats.pdf.scans import reading_scale
from plagcheck.extract.ocr import tesseract
from plagcheck.extract.ocr.pictures import processor_seconds

_SAME = 0.5  # share of the words that a reading of honest text gets right, even in another language
_ALIKE = 0.8  # share of its characters likewise, for a language with many accents


class Verdict(Enum):
    HONEST = auto()
    SHUFFLED = auto()
    UNKNOWN = auto()


class Comparer:
    """Of one document. Reading a few lines settles it, at a small part of a page's cost."""

    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self._vocabulary = language.Vocabulary()
        self._wasted = 0.0

    def verdict(self, objects: Objects, lines: list[Line]) -> Verdict:
        for stretch in self._vocabulary.strange(lines):
            if not tesseract.is_installed() or self._wasted > limits.MAX_FIGURE_SECONDS:
                return Verdict.UNKNOWN
            started = processor_seconds()
            verdict = self._compare(objects, stretch)
            if verdict is Verdict.SHUFFLED:
                return verdict
            self._wasted += processor_seconds() - started
            if verdict is Verdict.UNKNOWN:
                return verdict
            # One look clears the page, and teaches words by which the next ones pass unseen.
            self._vocabulary.learn(lines if self._is_all_strange(lines) else stretch)
        return Verdict.HONEST

    def _is_all_strange(self, lines: list[Line]) -> bool:
        return not self._vocabulary.knows([w for x in lines for w in language.words(x.text)])

    def _compare(self, objects: Objects, stretch: list[Line]) -> Verdict:
        shown = self._shown(objects, stretch)
        stated = " ".join(line.text for line in stretch)
        stated_words, shown_words = language.words(stated), language.words(shown)
        if len(set(stated_words) & set(shown_words)) >= _SAME * len(set(stated_words)):
            return Verdict.HONEST
        if shown_words and self._vocabulary.knows(shown_words):
            return Verdict.SHUFFLED
        is_alike = SequenceMatcher(None, stated, shown, autojunk=False).ratio() >= _ALIKE
        return Verdict.HONEST if is_alike else Verdict.UNKNOWN

    def _shown(self, objects: Objects, stretch: list[Line]) -> str:
        turn = stretch[0].turn
        # Turning a box twice gives it back.
        box = turned(enclosing((x.left, x.top, x.right, x.bottom) for x in stretch), turn)
        bitmap = objects.draw(box, reading_scale(objects.page), grayscale=True)
        degrees = (90 * turn - objects.page.get_rotation()) % 360
        reading = bitmap and tesseract.read(bitmap.to_pil(), self._deadline, (degrees,))
        return " ".join(line.text for line in reading.lines) if reading else ""
