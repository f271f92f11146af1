"""PDF: glyphs become lines, lines become paragraphs, and pages without text go to OCR."""

import time
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby

import pypdfium2 as pdfium
from pypdfium2 import raw

from plagcheck.extract import limits, refusals
from plagcheck.extract.formats.pdf import glyphs, ocr, writing
from plagcheck.extract.formats.pdf.backdrop import Backdrop
from plagcheck.extract.formats.pdf.lines import Line, lines_of
from plagcheck.extract.formats.pdf.objects import Objects
from plagcheck.extract.transcript import Story, Transcript

# A page that is mostly picture, with fewer characters than this, is a scan with a stamp on it.
_STAMP_CHARACTERS = 200
_SCAN_COVER = 0.5
_TYPED_ON = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET)


def read(data: bytes, story: Story) -> None:
    with closing(_open(data)) as document:
        limits.check_pages(len(document))
        _check_length(document)
        reader = _Reader(document, story.transcript)
        pages = [reader.page(number) for number in range(1, len(document) + 1)]
        producer = " ".join(map(document.get_metadata_value, ("Creator", "Producer")))
    reader.report(pages)
    writing.write(pages, story, producer)


def _open(data: bytes) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise (refusals.password_protected() if locked else refusals.corrupt()) from error


def _check_length(document: pdfium.PdfDocument) -> None:
    """Counting is far quicker than reading, so a text that is too long is refused at once."""
    texts, characters = [], 0
    for index in range(len(document)):
        try:
            with closing(document[index]) as page:
                texts.append(page.get_textpage().get_text_range())
        except pdfium.PdfiumError:
            continue  # reported when its turn comes
        characters += len(texts[-1])
        limits.check_characters(characters)
    limits.check_words("\n".join(texts).replace("\ufffe", ""))


class _Reader:
    def __init__(self, document: pdfium.PdfDocument, transcript: Transcript) -> None:
        self._document, self._transcript = document, transcript
        self._ocr_ends = time.monotonic() + limits.MAX_OCR_SECONDS
        self._scanned: list[int] = []
        self._unread: list[int] = []
        self._damaged = 0

    def page(self, number: int) -> list[Line]:
        try:
            with closing(self._load(number - 1)) as page:
                return self._lines(page, number)
        except pdfium.PdfiumError:
            self._unread.append(number)
            self._damaged += 1
            return []

    def report(self, pages: list[list[Line]]) -> None:
        unread = set(self._unread)
        others = any(lines for number, lines in enumerate(pages, 1) if number not in unread)
        stamps = {line.text for number in unread for line in pages[number - 1]}
        if unread and not others and sum(map(len, stamps)) < _STAMP_CHARACTERS:
            if self._damaged == len(self._unread):
                raise refusals.corrupt()
            raise refusals.no_text(
                "The PDF is a scan or a picture of text, and its words could not be read. "
                "Hand in the document that it was made from, or export that to PDF again."
            )
        if self._unread:
            message = f"What is on {_listed(self._unread)} could not be read, and was not checked."
            self._transcript.notify("unread_pages", message, pages=self._unread)
        if self._scanned:
            message = f"The text on {_listed(self._scanned)} is from a scan, and may be misread."
            self._transcript.notify("scanned_pages", message, pages=self._scanned)

    def _load(self, index: int) -> pdfium.PdfPage:
        page = self._document[index]
        # What is typed into a form or a text box is not page content until it is flattened.
        if any(kind in _TYPED_ON for kind in _annotation_kinds(page)):
            raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
            page.close()
            page = self._document[index]
        return page

    def _lines(self, page: pdfium.PdfPage, number: int) -> list[Line]:
        objects = Objects(page)
        backdrop = Backdrop(objects)
        text = glyphs.read(objects, backdrop)
        for stretch in text.hidden:
            self._transcript.omit(stretch)
        lines = [] if text.garbled else lines_of(text.shown, page.get_bbox())
        characters = sum(len(line.text) for line in lines)
        stamped = characters < _STAMP_CHARACTERS and backdrop.picture_cover() > _SCAN_COVER
        if not (text.garbled or stamped or (not lines and backdrop.has_marks())):
            return lines
        recognised = ocr.recognise(page, self._ocr_ends - time.monotonic())
        if recognised is None or not (recognised or lines):
            self._unread.append(number)
        elif sum(len(line.text) for line in recognised) > 2 * characters:
            self._scanned.append(number)
            return recognised
        return lines


def _annotation_kinds(page: pdfium.PdfPage) -> Iterator[int]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        yield kind


def _listed(pages: list[int]) -> str:
    """For example "page 2", or "pages 2, 5–9"."""
    runs = (
        [page for _, page in run]
        for _, run in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])
    )
    spans = (f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"{'pages' if pages[1:] else 'page'} {', '.join(spans)}"
