"""Answers that are files."""

from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from ninja import Router

from plagcheck.api.auth import Call
from plagcheck.api.routes.assignments import taught
from plagcheck.api.routes.reports import NO_REPORT, reported
from plagcheck.api.schemas import Id
from plagcheck.courses.naming import file_label
from plagcheck.pages import attachments
from plagcheck.pages.report import evidence
from plagcheck.reviews import export, inbox

router = Router(tags=["Downloads"])

BYTES = "application/octet-stream"


def _gives(media_type: str) -> dict[int, Any]:
    shape = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"content": {media_type: shape}}}


@router.get("submissions/{id}/file", openapi_extra={"responses": _gives(BYTES)})
def get_file(request: Call, id: Id) -> HttpResponseBase:
    """The file as it was handed in."""
    submission = get_object_or_404(request.auth.submissions(), id=id)
    name = file_label(request.auth, submission)
    return attachments.original(submission.document, name)


@router.get(
    "submissions/{id}/evidence", openapi_extra={"responses": _gives("text/html") | NO_REPORT}
)
def get_evidence(request: Call, id: Id) -> HttpResponseBase:
    """The report as one HTML file that prints to a PDF. The audit trail notes the export."""
    return evidence.export(request.auth, reported(request.auth, id))


@router.get("sources/{id}/file", openapi_extra={"responses": _gives(BYTES)})
def get_source_file(request: Call, id: Id) -> HttpResponseBase:
    source = get_object_or_404(request.auth.library().defer("text"), public_id=id)
    return attachments.original(source, source.filename)


@router.get("assignments/{id}/csv", openapi_extra={"responses": _gives("text/csv")})
def get_spreadsheet(request: Call, id: Id) -> HttpResponseBase:
    """Each author's latest version, with its score and decision."""
    rows = inbox.select(taught(request.auth, id).submissions.all(), inbox.Filters())
    lines = export.csv_lines(request.auth, rows)
    return attachments.spreadsheet(lines, "submissions")
