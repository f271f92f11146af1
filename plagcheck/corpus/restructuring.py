"""Gives documents that were stored without their structure the structure of their originals."""

from plagcheck.corpus import originals
from plagcheck.corpus.models import Document, Status
from plagcheck.extract import ExtractError, extract
from plagcheck.extract.sniff import sniff
from plagcheck.structure import Span, respaced

BATCH = 20  # documents in one job, which other work has to wait for


def waiting() -> list[int]:
    """The next batch, newest first: those are the ones that people are looking at."""
    bare = Document.objects.filter(structure__isnull=True, status=Status.DONE).order_by("-id")
    return list(bare.values_list("id", flat=True)[:BATCH])


def structure_of(document: Document) -> list[Span]:
    """Empty, so that the text's shape decides, unless today's reader gives the same text.

    Only white space may differ, as where the cells of a PDF's table have become paragraphs.
    The stored text never changes: exclusions and band keys point into it.
    """
    data = originals.read(document)
    try:
        if sniff(data, document.filename) == "plain":
            return []
        extracted = extract(data, document.filename)
    except ExtractError:
        return []
    return respaced(extracted.structure, extracted.text, document.text)
