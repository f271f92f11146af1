"""Says which pages of a PDF or a photograph were scanned, or not read at all."""

from itertools import groupby

from plagcheck.english import gettext_noop
from plagcheck.extract.ocr import tesseract
from plagcheck.extract.transcript import Transcript

# Each for one page, and for several.
_SCANNED = (
    gettext_noop("The text on page %s is from a scan, and may be misread."),
    gettext_noop("The text on pages %s is from a scan, and may be misread."),
)
_UNREAD = (
    gettext_noop("What is on page %s could not be read, and was not checked."),
    gettext_noop("What is on pages %s could not be read, and was not checked."),
)
_UNREAD_WITHOUT_OCR = (
    gettext_noop("What is on page %s cannot be read without tesseract, and was not checked."),
    gettext_noop("What is on pages %s cannot be read without tesseract, and was not checked."),
)
_DOUBTED = (
    gettext_noop("The text stored for page %s is in no known language."),
    gettext_noop("The text stored for pages %s is in no known language."),
)
_UNVERIFIED = gettext_noop(
    "What a reader sees there may differ, could not be read, and was not checked."
)
_UNVERIFIED_WITHOUT_OCR = gettext_noop(
    "What a reader sees there may differ, needs tesseract to be read, and was not checked."
)


def of_scans(transcript: Transcript, scanned: list[int], unread: list[int]) -> None:
    if unread:
        sentences = _UNREAD if tesseract.is_installed() else _UNREAD_WITHOUT_OCR
        transcript.notify("unread_pages", _naming(unread, sentences), pages=unread)
    if scanned:
        transcript.notify("scanned_pages", _naming(scanned, _SCANNED), pages=scanned)


def of_doubts(transcript: Transcript, pages: list[int]) -> None:
    if pages:
        why = _UNVERIFIED if tesseract.is_installed() else _UNVERIFIED_WITHOUT_OCR
        transcript.notify("unverified_pages", f"{_naming(pages, _DOUBTED)} {why}", pages=pages)


def _naming(pages: list[int], sentences: tuple[str, str]) -> str:
    """Lists them like "2, 5–9"."""
    runs = (
        [page for _, page in run]
        for _, run in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])
    )
    spans = (f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return sentences[len(pages) > 1] % ", ".join(spans)
