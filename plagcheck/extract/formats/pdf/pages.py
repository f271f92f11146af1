"""Gets the lines of each page from its text or, where that will not do, from its picture."""

from contextlib import closing

import pypdfium2 as pdfium
from pypdfium2 import raw

from plagcheck.english import gettext_noop
from plagcheck.extract import limits, page_notices, refusals
from plagcheck.extract.formats.pdf import glyphs, pasted, scans
from plagcheck.extract.formats.pdf.backdrop import Backdrop
from plagcheck.extract.formats.pdf.lines import Line, lines_of
from plagcheck.extract.formats.pdf.objects import Objects
from plagcheck.extract.formats.pdf.shuffled import Comparer, Verdict
from plagcheck.extract.ocr.pictures import Pictures
from plagcheck.extract.transcript import Transcript

# A page with no more text than this may be a scan with a stamp on it.
_STAMP_CHARACTERS, _STAMP_LINES = 200, 2
# Shares of a page that pictures cover. Among typed pages, one within the margins is a figure.
_SCAN_COVER, _FULL_COVER = 0.5, 0.85
_OUTLINES = 100  # shapes, on a page with hardly any text, that may be letters
_TYPED_ON = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET)


class Pages:
    """Call `read` for each page in turn, and then `report`."""

    def __init__(self, document: pdfium.PdfDocument, transcript: Transcript) -> None:
        self._document, self._transcript = document, transcript
        transcript.pictures = pictures = transcript.pictures or Pictures(transcript)
        self._deadline = pictures.deadline
        self._pasted, self._comparer = pasted.Pasted(pictures), Comparer(pictures.deadline)
        self._scanned: list[int] = []
        self._unread: list[int] = []
        self._doubted: list[int] = []
        self._damaged = self._characters = 0
        self._is_typed: bool | None = None
        self._previous: pdfium.PdfPage | None = None

    def read(self, number: int) -> list[Line]:
        try:
            page = self._load(number - 1)
            # PDFium drops a font with the last page that uses it, and would read it again.
            if self._previous is not None:
                self._previous.close()
            self._previous = page
            lines = self._lines(page, number)
        except pdfium.PdfiumError:
            self._unread.append(number)
            self._damaged += 1
            return []
        self._characters += _length(lines)
        limits.check_characters(self._characters)
        return lines

    def report(self, pages: list[list[Line]]) -> None:
        unread = set(self._unread)
        others = any(lines for number, lines in enumerate(pages, 1) if number not in unread)
        stamps = {line.text for number in unread for line in pages[number - 1]}
        if unread and not others and sum(map(len, stamps)) < _STAMP_CHARACTERS:
            if self._damaged == len(self._unread):
                raise refusals.corrupt()
            raise refusals.no_text(
                gettext_noop(
                    "The PDF is a scan or a picture of text, and its words could not be read. "
                    "Hand in the document that it was made from, or export that to PDF again."
                )
            )
        page_notices.of_scans(self._transcript, self._scanned, self._unread)
        page_notices.of_doubts(self._transcript, self._doubted)

    def _load(self, index: int) -> pdfium.PdfPage:
        page = self._document[index]
        # What is typed into a form or a text box is not page content until it is flattened.
        if _is_typed_on(page):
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
        if text.garbled:
            return self._scan(page, number, [])
        lines = lines_of(text.shown, page.get_bbox())
        regions = pasted.regions(objects)
        if _length(lines) < _STAMP_CHARACTERS:
            if self._is_scan(lines, backdrop):
                return self._scan(page, number, lines)
            if len(objects.shapes) >= _OUTLINES:
                regions = [pasted.Region(page.get_bbox(), [])]

        verdict = self._comparer.verdict(objects, lines)
        if verdict is Verdict.SHUFFLED and (shown := scans.read(page, self._deadline)):
            self._scanned.append(number)
            return shown
        if verdict is not Verdict.HONEST:
            self._doubted.append(number)
        for region in regions:
            self._pasted.add(objects, region, text.shown, lines)
        return lines

    def _is_scan(self, lines: list[Line], backdrop: Backdrop) -> bool:
        cover = backdrop.picture_cover()
        if not (cover > _SCAN_COVER or (not lines and backdrop.has_marks())):
            return False
        if cover > _FULL_COVER and len(lines) <= _STAMP_LINES:
            return True
        if self._is_typed is None:
            self._is_typed = _has_typed_page(self._document)
        return not self._is_typed

    def _scan(self, page: pdfium.PdfPage, number: int, stamp: list[Line]) -> list[Line]:
        shown = scans.read(page, self._deadline)
        if shown is None or not (shown or stamp):
            self._unread.append(number)
        elif _length(shown) > 2 * _length(stamp):
            self._scanned.append(number)
            return shown
        return stamp


def _length(lines: list[Line]) -> int:
    return sum(len(line.text) for line in lines)


def _has_typed_page(document: pdfium.PdfDocument) -> bool:
    for index in range(len(document)):
        try:
            with closing(document[index]) as page:
                if page.get_textpage().count_chars() >= _STAMP_CHARACTERS:
                    return True
        except pdfium.PdfiumError:
            continue  # reported when its turn comes
    return False


def _is_typed_on(page: pdfium.PdfPage) -> bool:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        if kind in _TYPED_ON:
            return True
    return False
