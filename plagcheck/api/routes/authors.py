"""A course's authors, and correcting who wrote what."""

from typing import Annotated
from uuid import UUID

from django.db import transaction
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from plagcheck.api import papers
from plagcheck.api.auth import Call
from plagcheck.api.errors import invalid
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.papers import SubmissionOut
from plagcheck.api.routes.courses import managed
from plagcheck.api.routes.reports import reported
from plagcheck.api.schemas import UNCHANGED, Id, In, Name, Out
from plagcheck.courses import enrolment
from plagcheck.courses.access import Sight
from plagcheck.courses.models import Author
from plagcheck.reviews import attribution

router = Router(tags=["Authors"])


class AuthorOut(Out):
    id: UUID
    author: str = Field(validation_alias="key")
    """Give this as a submission's `author`."""
    name: str
    guessed: bool
    """Read from a file's name. Such an author excuses no match."""


class AuthorChange(In):
    name: Name = UNCHANGED
    confirmed: bool = False
    """Says that all papers under a guessed name are one student's."""


class MergeIn(In):
    other: UUID
    """Another author's `id`."""


class SplitIn(In):
    submissions: Annotated[list[UUID], Field(min_length=1, max_length=1000)]
    name: Name = UNCHANGED


class AttributionIn(In):
    author: Annotated[Name, Field(max_length=255)]
    """Your id for the student or group. An unknown one makes a new author."""
    author_name: Name = UNCHANGED


class SameAuthorIn(In):
    other: UUID
    """A submission that the same route lists."""
    same: bool


@router.get("courses/{id}/authors", response=Page[AuthorOut])
def list_authors(request: Call, id: Id, query: Query[Listing]) -> Page[AuthorOut]:
    authors = managed(request.auth, id).authors.filter(merged_into=None)
    return page(request, query, authors, AuthorOut.model_validate, "name")


@router.patch("authors/{id}", response=AuthorOut)
def change_author(request: Call, id: Id, body: AuthorChange) -> Author:
    author = _author(request, id)
    if body.name:
        attribution.rename(request.auth, author, body.name)
    if body.confirmed:
        attribution.confirm(request.auth, author)
    return author


@router.post("authors/{id}/merge", response=AuthorOut)
def merge_authors(request: Call, id: Id, body: MergeIn) -> Author:
    """Answers with the one that remains. Papers sent under either `author` go to it."""
    return attribution.merge(request.auth, _author(request, id), _author(request, body.other))


@router.post("authors/{id}/split", response={201: AuthorOut})
def split_author(request: Call, id: Id, body: SplitIn) -> Author:
    """Gives some papers to a new author, or back to the one that they were merged from."""
    chosen = list(attribution.named_papers(_author(request, id)).filter(id__in=body.submissions))
    if len(chosen) < len(set(body.submissions)):
        raise invalid("submissions: Each must be this author's, and not under blind marking.")
    return attribution.split(request.auth, chosen, body.name or "")


@router.put("submissions/{id}/author", response=SubmissionOut)
def reassign_submission(request: Call, id: Id, body: AttributionIn) -> SubmissionOut:
    """Its former author no longer sees it. The reports are refreshed."""
    viewer = request.auth
    changeable = viewer.reviewable_submissions().filter(author__in=attribution.changeable(viewer))
    paper = get_object_or_404(changeable, id=id)
    with transaction.atomic():
        course = paper.assignment.course
        author = enrolment.author_named(course, body.author, body.author_name or "")
        attribution.reassign(viewer, [paper], author)
    return papers.describe(viewer, changeable.get(id=id))


@router.get("submissions/{id}/same-author", response=list[UUID])
def list_same_author_questions(request: Call, id: Id) -> list[UUID]:
    """The submissions that match this one and may well be its author's own."""
    paper = get_object_or_404(request.auth.reviewable_submissions(), id=id)
    return [other.id for other in attribution.questions(request.auth, paper)]


@router.post("submissions/{id}/same-author", response={204: None})
def answer_same_author(request: Call, id: Id, body: SameAuthorIn) -> None:
    """Both reports are current when this answers."""
    viewer = request.auth
    other = get_object_or_404(viewer.reviewable_submissions(), id=body.other)
    attribution.answer(viewer, reported(viewer, id, Sight.REVIEW), other, body.same)


def _author(request: Call, id: str | UUID) -> Author:
    return get_object_or_404(attribution.changeable(request.auth), id=id)
