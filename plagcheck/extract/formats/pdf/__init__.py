"""PDF: glyphs become lines, lines become paragraphs, and text that is a picture goes to OCR."""

from contextlib import closing

import pypdfium2 as pdfium
from pypdfium2 import raw

from plagcheck.extract import limits, refusals
from plagcheck.extract.formats.pdf import writing
from plagcheck.extract.formats.pdf.pages import Pages
from plagcheck.extract.transcript import Story

_MANY_PAGES = 400  # from here on, a text may well be too long


def read(data: bytes, story: Story) -> None:
    with closing(_open(data)) as document:
        limits.check_pages(len(document))
        if len(document) >= _MANY_PAGES:
            _check_length(document)
        reader = Pages(document, story.transcript)
        pages = [reader.read(number) for number in range(1, len(document) + 1)]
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
