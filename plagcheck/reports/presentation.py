"""A report as one viewer may see it. Pages, the API and exports all start from here.

| Source | Name and date | Text |
|---|---|---|
| A paper that the viewer may open | yes | all, unless an LMS has withheld it |
| Any other paper, to a reviewer | only the date | the matched passages, without its author's name |
| Any other paper, to a student | no | the shared words |
| A library source or a web page | yes | all to a reviewer, the matched passages to a student |
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum, auto
from functools import cached_property
from typing import Any, Literal
from uuid import UUID

from django.db.models import Q
from django.shortcuts import get_object_or_404
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from plagcheck.corpus import twins as corpus_twins
from plagcheck.corpus.models import WEB, Document
from plagcheck.corpus.sites import site_of
from plagcheck.courses import mentions, naming
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Author, Submission, sources_for
from plagcheck.engine.passages import Passage
from plagcheck.engine.sketch.measures import NEARLY_SAME, Likeness, Measures, measure
from plagcheck.engine.text.layout import Layout
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports import credit, excerpts, precedence, searches
from plagcheck.reports.models import Match
from plagcheck.reports.searches import SearchView
from plagcheck.structure import Structure, from_json


class Reading(Enum):
    """How much of a source's text a viewer is given."""

    SHARED_WORDS = auto()
    PASSAGES = auto()
    ALL = auto()


@dataclass(frozen=True, kw_only=True)
class SourceName:
    id: UUID
    kind: Literal["library", "submission", "web"]
    title: str
    origin: str = ""
    """Where it is from, in a few words."""
    url: str | None = None
    read_at: datetime | None = None
    """When the text was read from `url`."""
    handed_in: datetime | None = None
    openable: bool = False
    """The viewer may be led to this paper's own page."""
    own: bool = False
    """By the essay's author."""
    reading: Reading
    document_id: int = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class SourceView(SourceName):
    score: float
    words: int
    passages: list[Passage]
    first: precedence.First | None = None
    """None for the library, for own papers, and where a teacher uploaded either paper."""
    draft_first: bool = False
    """The paper that came second had these words in a version that came before the other."""
    quotes: bool = False
    """This paper sets some of the shared words as a quotation."""
    essay: str = field(repr=False)
    unnamed: tuple[Author, ...] = field(default=(), repr=False)
    """Whose names are covered in its text."""

    def source_text(self, context: int = 0) -> excerpts.Excerpts:
        """The passages in the source's words, with `context` around them if that may be read."""
        if self.reading is Reading.SHARED_WORDS:
            return excerpts.shared_words(self.essay, self.passages)
        stored = Document.objects.filter(id=self.document_id).values_list("text", "structure")
        text, structure = stored.first() or ("", None)
        context = context if self.reading is Reading.ALL else 0
        shown = mentions.masked(text, self.unnamed)
        return excerpts.around(shown, self.passages, context, _structure(text, structure))

    @cached_property
    def excerpts(self) -> list[str]:
        """For each passage, as much of the source's wording as the viewer may read."""
        words = self.source_text()
        return [words.of(passage) for passage in words.passages]


@dataclass(frozen=True, slots=True)
class ReportView:
    score: float
    words: int
    matched_words: int
    text: str
    structure: Structure
    flags: list[dict[str, Any]]
    notices: list[dict[str, Any]]
    sources: list[SourceView]
    searches: list[SearchView] = field(default_factory=list)
    later_score: float = 0
    meaning_score: float = 0.0

    @property
    def wording_score(self) -> float:
        return self.score - self.meaning_score


@dataclass(frozen=True, slots=True)
class ExclusionView:
    id: UUID
    source: SourceName | None
    start: int | None
    end: int | None
    created_at: datetime


def present(viewer: Viewer, submission: Submission) -> ReportView:
    """For a submission that is done, and that the viewer has `Sight.REPORT` of."""
    # Read first: a search that is done has its sources among the matches.
    searched = searches.of(submission)
    report, text = submission.report, naming.shown_text(viewer, submission)
    matches = list(submission.matches.defer("aligned").order_by("-score", "source_id"))
    documents = _documents(match.source_id for match in matches)
    namer = _Namer(viewer, submission)
    sources = [
        _source(namer, documents[match.source_id], match, text)
        for match in matches
        if match.source_id in documents
    ]
    papers = [(_paper(documents[source.document_id]), source.passages) for source in sources]
    order = precedence.compare(submission, papers)
    sources = [
        source if source.own else replace(source, first=first, draft_first=draft_first)
        for source, (first, draft_first) in zip(sources, order, strict=True)
    ]
    return ReportView(
        report.score,
        report.words,
        report.matched_words,
        text,
        _structure(submission.document.text, submission.document.structure),
        [_shown_flag(viewer, submission, flag) for flag in report.flags],
        report.notices,
        sources,
        searched,
        report.later_score,
        meaning_score=report.meaning_score,
    )


def names(
    viewer: Viewer, submission: Submission, ids: Iterable[int | None]
) -> dict[int, SourceName]:
    """What the viewer calls some documents within this submission's report."""
    namer = _Namer(viewer, submission)
    return {id: namer.name(document) for id, document in _documents(ids).items()}


def exclusions(viewer: Viewer, submission: Submission) -> list[ExclusionView]:
    rows = list(submission.exclusions.order_by("created_at"))
    named = names(viewer, submission, (row.source_id for row in rows))
    return [
        ExclusionView(row.id, named.get(row.source_id or 0), row.start, row.end, row.created_at)
        for row in rows
    ]


def twins(viewer: Viewer, submission: Submission) -> list[tuple[SourceName, Likeness]]:
    """Others' documents that resemble the essay as a whole. Only a reviewer is told."""
    if viewer.sight(submission) < Sight.REVIEW:
        return []
    alike = corpus_twins.twins(submission.document, among=sources_for(submission.assignment_id))
    found = {twin.document.id: twin.likeness for twin in alike}
    if submission.report.words < NEARLY_SAME * submission.document.words:
        # So much is template or bibliography that honest papers resemble each other as wholes.
        copies = submission.matches.filter(score__gte=100 * NEARLY_SAME)
        found = {id: found[id] for id in copies.values_list("source", flat=True) if id in found}
    named = names(viewer, submission, found)
    return [(named[id], found[id]) for id in found if id in named and not named[id].own]


def measures(submission: Submission, source: SourceName) -> Measures:
    """How alike the essay and a source are as wholes."""
    text = get_object_or_404(Document.objects.only("text"), id=source.document_id).text
    return measure(tokenize(submission.document.text), tokenize(text))


def _documents(ids: Iterable[int | None]) -> dict[int, Document]:
    documents = Document.objects.select_related(
        "submission__assignment__course", "submission__author", "submission__report"
    )
    light = documents.defer(
        "text", "structure", "signature", "submission__assignment__template_text"
    )
    return light.in_bulk({id for id in ids if id is not None})


def _structure(text: str, stored: list[list[Any]] | None) -> Structure:
    return Layout(text, from_json(stored)).structure


def _paper(document: Document) -> Submission | None:
    return getattr(document, "submission", None)


def _handed_in(paper: Submission) -> datetime | None:
    return None if paper.collected else paper.created_at


def _source(namer: "_Namer", document: Document, match: Match, essay: str) -> SourceView:
    name, paper = namer.name(document), _paper(document)
    passages = [Passage.from_json(fields) for fields in match.passages]
    return SourceView(
        **vars(name),
        score=match.score,
        words=match.words,
        passages=passages,
        quotes=bool(paper and not name.own and credit.quotes(paper, passages)),
        essay=essay,
        unnamed=namer.unnamed_in(name, paper) if paper else (),
    )


def _shown_flag(viewer: Viewer, submission: Submission, flag: dict[str, Any]) -> dict[str, Any]:
    if flag.get("excerpt") and naming.is_masked(viewer, submission):
        return flag | {"excerpt": mentions.masked(flag["excerpt"], [submission.author])}
    return flag


class _Namer:
    def __init__(self, viewer: Viewer, essay: Submission) -> None:
        self.viewer = viewer
        self.essay = essay
        self.reviewing = viewer.sight(essay) == Sight.REVIEW

    def name(self, document: Document) -> SourceName:
        paper = _paper(document)
        if paper is None:
            return SourceName(
                id=document.public_id,
                kind="web" if document.scope == WEB else "library",
                title=document.title,
                origin=site_of(document.url) if document.scope == WEB else _("Library"),
                url=document.url or None,
                read_at=document.created_at if document.url else None,
                reading=Reading.ALL if self.reviewing else Reading.PASSAGES,
                document_id=document.id,
            )
        unnamed = SourceName(
            id=paper.id,
            kind="submission",
            title=_("Another student's paper"),
            reading=Reading.PASSAGES if self.reviewing else Reading.SHARED_WORDS,
            document_id=document.id,
        )
        in_full = self.viewer.reads_in_full(paper)
        if not self.viewer.sight(paper):
            closed = self._closed(unnamed, paper)
            return replace(closed, reading=Reading.ALL) if in_full else closed
        if self._would_unmask(paper):
            title = _("Another paper by the same author")
            return replace(unnamed, id=self._masked_id(paper), title=title, own=True)
        return replace(
            unnamed,
            title=naming.author_label(self.viewer, paper),
            origin=self._origin(paper),
            handed_in=_handed_in(paper),
            openable=True,
            own=paper.author_id in self._same_person,
            reading=Reading.ALL if in_full else Reading.PASSAGES,
        )

    def unnamed_in(self, name: SourceName, paper: Submission) -> tuple[Author, ...]:
        """A passage may run across a page header. Another paper may cite the essay's author."""
        masked = [each for each in (paper, self.essay) if naming.is_masked(self.viewer, each)]
        if not name.openable:
            masked.append(paper)
        return tuple({each.author for each in masked})

    def _closed(self, name: SourceName, paper: Submission) -> SourceName:
        if paper.assignment.course_id != self.essay.assignment.course_id:
            if self.viewer.user.is_integration:
                name = replace(name, id=self._masked_id(paper))
            if self.reviewing and paper.author_id in self._same_person:
                # Or reusing one's own work would look like copying someone else's.
                title = _("The same author's paper from another course")
                name = replace(name, title=title, own=True)
            elif self.reviewing:
                name = replace(name, title=_("A paper from another course"))
        return replace(name, handed_in=_handed_in(paper)) if self.reviewing else name

    def _would_unmask(self, paper: Submission) -> bool:
        """One person's papers, one of them blind: the other's name or page gives it away."""
        return (
            paper.assignment_id != self.essay.assignment_id
            and any(naming.is_masked(self.viewer, each) for each in (paper, self.essay))
            and paper.author_id in self._same_person
        )

    def _origin(self, paper: Submission) -> str:
        assignment = paper.assignment
        if assignment.id == self.essay.assignment_id:
            place = _("This assignment")
        elif assignment.course_id == self.essay.assignment.course_id:
            place = assignment.name
        else:
            place = f"{assignment.course.name}: {assignment.name}"
        if paper.version == 1 and paper.author_id != self.essay.author_id:
            return place
        return _("%(place)s, version %(number)d") % {"place": place, "number": paper.version}

    def _masked_id(self, paper: Submission) -> UUID:
        """An id that stays the same within this report and leads nowhere outside it."""
        digest = salted_hmac("source", f"{self.essay.id}{paper.id}", algorithm="sha256").digest()
        return UUID(bytes=digest[:16], version=4)

    @cached_property
    def _same_person(self) -> frozenset[UUID]:
        author = self.essay.author
        if author.guessed:
            return frozenset()
        tied = Q(users__in=author.users.all()) | Q(shared_a_member=author)
        same = Author.objects.filter(Q(id=author.id) | tied)
        return frozenset(same.values_list("id", flat=True))
