"""The school's library of sources, which all courses share."""

from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Form, Query, Router
from pydantic import Field

from plagcheck.api import idempotency
from plagcheck.api.auth import Call, require_staff
from plagcheck.api.errors import Problem
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.papers import Progress
from plagcheck.api.schemas import Id, In, Label, Out, Text
from plagcheck.api.uploads import OptionalFile, content
from plagcheck.corpus import twins
from plagcheck.corpus.models import Document
from plagcheck.reports import intake, removal

router = Router(tags=["Library"])


class LibrarySourceIn(In):
    text: Text = ""
    """In place of `file`."""
    title: Label = ""
    """By default, the file's name."""


class LibrarySource(Out):
    id: UUID = Field(validation_alias="public_id")
    title: str
    filename: str
    sha256: str
    status: Progress
    error: Problem | None
    words: int
    created_at: datetime


class Duplicates(Out):
    members: list[LibrarySource]
    """The longest first."""


class LibraryListing(Listing):
    search: Label | None = None
    """Part of the title."""
    status: Progress | None = None
    sha256: Label | None = None


@router.post("sources", response={202: LibrarySource})
def create_source(
    request: Call,
    body: Form[LibrarySourceIn],
    file: OptionalFile = None,
    key: idempotency.Key = None,
) -> Document:
    """The same bytes are kept once. Earlier reports that the source matches are refreshed."""
    viewer = request.auth
    require_staff(viewer)
    data, name = content(file, body.text, "")

    def add() -> Document:
        return intake.add_source(data, name, title=body.title, added_by=viewer.user)[0]

    return idempotency.once(request, key, body, add, viewer.library, [data])


@router.get("sources", response=Page[LibrarySource])
def list_sources(request: Call, query: Query[LibraryListing]) -> Page[LibrarySource]:
    wanted = query.given(search="title__icontains", status="status", sha256="sha256")
    found = _library(request).filter(**wanted)
    return page(request, query, found, LibrarySource.model_validate, "id")


@router.get("library/duplicates", response=list[Duplicates])
def list_duplicates(request: Call) -> list[twins.Group]:
    """The groups of sources that are nearly the same, the largest first."""
    require_staff(request.auth)
    return twins.library_groups()


@router.get("sources/{id}", response=LibrarySource)
def get_source(request: Call, id: Id) -> Document:
    return get_object_or_404(_library(request), public_id=id)


@router.delete("sources/{id}", response={204: None})
def delete_source(request: Call, id: Id) -> None:
    """One that the caller added. An administrator may delete any."""
    removal.delete_source(get_object_or_404(request.auth.removable_sources(), public_id=id))


def _library(request: Call) -> QuerySet[Document]:
    return request.auth.library().defer("text", "structure")
