"""Many files at once, in a zip."""

from typing import IO, Any, cast
from uuid import UUID

from ninja import File, Router, UploadedFile

from plagcheck.api.auth import Call, require_staff
from plagcheck.api.errors import Problem
from plagcheck.api.routes.assignments import taught
from plagcheck.api.schemas import Id, Out
from plagcheck.reports import bundles

router = Router()


class RefusedFile(Problem):
    filename: str


class Imported(Out):
    known: int
    """Files that were there already, so that sending a zip again adds nothing."""
    refused: list[RefusedFile]


class ImportedPapers(Imported):
    submissions: list[UUID]


class ImportedSources(Imported):
    added: int


@router.post("assignments/{id}/imports", response={202: ImportedPapers}, tags=["Submissions"])
def import_papers(request: Call, id: Id, file: File[UploadedFile]) -> dict[str, Any]:
    """A zip of papers. Authors are read from Moodle's and Canvas's export names."""
    outcome = bundles.submit_all(taught(request.auth, id), _uploads(file), request.auth.user)
    return _described(outcome) | {"submissions": [paper.id for paper in outcome.submissions]}


@router.post("library/imports", response={202: ImportedSources}, tags=["Library"])
def import_sources(request: Call, file: File[UploadedFile]) -> dict[str, Any]:
    """A zip of sources."""
    require_staff(request.auth)
    outcome = bundles.add_sources(_uploads(file), request.auth.user)
    return _described(outcome) | {"added": outcome.sources}


def _uploads(file: UploadedFile) -> list[bundles.Upload]:
    return [(cast(IO[bytes], file), file.name or "")]


def _described(outcome: bundles.Outcome) -> dict[str, Any]:
    refused = [
        RefusedFile(filename=name, code=error.code, message=error.message)
        for name, error in outcome.refused
    ]
    return {"known": outcome.known, "refused": refused}
