"""Answers that a browser saves and never shows."""

from collections.abc import Iterable

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from plagcheck.corpus import originals
from plagcheck.corpus.models import Document


def original(document: Document, name: str) -> StreamingHttpResponse:
    response = _attachment(originals.stream(document), "application/octet-stream", name)
    response["Content-Length"] = document.size
    return response


def spreadsheet(lines: Iterable[str], name: str) -> StreamingHttpResponse:
    return _attachment(lines, "text/csv; charset=utf-8", f"{name}.csv")


def _attachment(
    content: Iterable[bytes | str], media_type: str, name: str
) -> StreamingHttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, originals.printable(name))}
    return StreamingHttpResponse(content, content_type=media_type, headers=headers)
