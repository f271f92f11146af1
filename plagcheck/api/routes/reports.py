"""A submission's report."""

from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404
from ninja import Router

from plagcheck.api.auth import Call
from plagcheck.api.description import refusal
from plagcheck.api.errors import Problem
from plagcheck.api.schemas import Id, Out
from plagcheck.corpus.models import Status
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.engine.passages import Kind
from plagcheck.engine.sketch.measures import Likeness, Measures
from plagcheck.operations.refusals import Refused
from plagcheck.reports import precedence, presentation
from plagcheck.reports.searches import SearchStatus
from plagcheck.structure import Role

router = Router(tags=["Reports"])

NO_REPORT = {409: refusal("The check is not done, or has failed.")}
_NEEDS_REPORT = {"responses": NO_REPORT}


class PassageOut(Out):
    """Offsets count code points, and an end is exclusive."""

    start: int
    end: int
    source_start: int
    source_end: int
    kind: Kind
    """`reworded` and `translated` only where the search by meaning has been turned on."""
    excluded: str | None
    """Why it is not scored: `quotation`, `bibliography`, `template`, `reviewer` and others."""
    words: int
    quoted: bool
    cited: bool
    runs: list[tuple[int, int, int, int]]
    """The shared words, as start, end, source start and source end. Edits lie between them."""
    pairs: list[tuple[int, int, int, int]]
    """Of a reworded or translated passage, the sentences that say the same, in the same form."""
    languages: list[str]
    """Of such a passage, the essay's and the source's, as ISO 639-1 codes."""


class Named(Out):
    id: UUID
    """A library source's or a submission's. A masked one, for a paper that must stay unknown."""
    kind: Literal["library", "submission", "web"]
    """`web` only where a search of the web has been turned on."""
    title: str


class SourceOut(Named):
    url: str | None
    """Of a web page, and of a library source that was added by its address."""
    read_at: datetime | None
    """When the text was read from `url`. The page may have changed since."""
    score: float
    words: int
    handed_in: datetime | None
    first: precedence.First | None
    """Which was handed in first. It does not say who copied."""
    quotes: bool
    """This paper sets some of the shared words as a quotation."""
    passages: list[PassageOut]


class SearchOut(Out):
    name: Literal["papers", "library", "web", "meaning"]
    status: SearchStatus
    """The score may still rise while a search is `pending`. A `failed` one is tried again."""


class ReportOut(Out):
    score: float
    later_score: float
    """The part of `score` whose words this author had handed in before any source had them."""
    words: int
    """The essay's words outside its template, references, name block and the like."""
    matched_words: int
    meaning_score: float
    """The part of `score` that is reworded or translated. The rest is shared wording."""
    text: str
    """Under blind marking, each character of the author's names is replaced by █."""
    structure: list[tuple[int, int, Role, int]]
    """The text's layout, as start, end, role and a number, such as a heading's level."""
    flags: list[dict[str, Any]]
    """Each has a `code` and a `count`, and `places` or an `excerpt`."""
    notices: list[Problem]
    sources: list[SourceOut]
    searches: list[SearchOut]


class Excerpts(Out):
    excerpts: list[str]
    """For each of the source's passages, as much of its wording as the caller may read."""


class Twin(Named):
    likeness: Likeness


@router.get("submissions/{id}/report", response=ReportOut, openapi_extra=_NEEDS_REPORT)
def get_report(request: Call, id: Id) -> ReportOut:
    viewer = request.auth
    return ReportOut.model_validate(presentation.present(viewer, reported(viewer, id)))


@router.get("submissions/{id}/sources/{source}", response=Excerpts, openapi_extra=_NEEDS_REPORT)
def get_excerpts(request: Call, id: Id, source: Id) -> Excerpts:
    """The other side of a source's passages."""
    viewer = request.auth
    return Excerpts.model_validate(_source(viewer, reported(viewer, id), source))


@router.get(
    "submissions/{id}/sources/{source}/measures", response=Measures, openapi_extra=_NEEDS_REPORT
)
def get_measures(request: Call, id: Id, source: Id) -> Measures:
    """How alike the two whole texts are: exactly, and by their fingerprints."""
    submission = reported(request.auth, id, Sight.REVIEW)
    return presentation.measures(submission, _source(request.auth, submission, source))


@router.get("submissions/{id}/twins", response=list[Twin], openapi_extra=_NEEDS_REPORT)
def list_twins(request: Call, id: Id) -> list[dict[str, Any]]:
    """Documents that are nearly the same as a whole, or have its vocabulary in another order."""
    viewer = request.auth
    twins = presentation.twins(viewer, reported(viewer, id, Sight.REVIEW))
    return [vars(name) | {"likeness": likeness} for name, likeness in twins]


def reported(viewer: Viewer, id: str, sight: Sight = Sight.REPORT) -> Submission:
    submissions = viewer.submissions().select_related("assignment", "author", "document", "report")
    submission = get_object_or_404(submissions, id=id)
    if viewer.sight(submission) < sight:
        raise Http404
    if submission.status != Status.DONE:
        raise Refused(409, "no_report", f"There is no report: the check is {submission.status}.")
    return submission


def _source(viewer: Viewer, submission: Submission, id: str) -> presentation.SourceView:
    for source in presentation.present(viewer, submission).sources:
        if str(source.id) == id.lower():
            return source
    raise Http404
