"""A photograph or scan of typed pages, handed in as a picture file."""

import time

from plagcheck.extract import limits, page_notices, refusals
from plagcheck.extract.formats.pdf import scans, writing
from plagcheck.extract.ocr import decoding, tesseract
from plagcheck.extract.ocr.survey import Survey
from plagcheck.extract.transcript import Story


def read(data: bytes, story: Story) -> None:
    if not tesseract.is_installed():
        raise refusals.unsupported("picture without tesseract")
    deadline = time.monotonic() + limits.MAX_OCR_SECONDS
    pages, scanned, unread = [], [], []
    for number, picture in enumerate(decoding.pages(data), 1):
        survey = Survey(picture)
        reading = survey.has_print and tesseract.read(survey.cleaned(), deadline, survey.turns)
        if reading and reading.lines:
            pages.append(scans.lines_of(reading, scans.scale_of(reading)))
            scanned.append(number)
        else:
            unread.append(number)
    if not pages:
        raise refusals.unsupported("picture without print")
    page_notices.of_scans(story.transcript, scanned, unread)
    writing.write(pages, story)
