"""Assignments and their settings."""

from copy import copy
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import File, Query, Router, UploadedFile
from pydantic import AfterValidator, Field

from plagcheck.api import idempotency
from plagcheck.api.auth import Call
from plagcheck.api.errors import invalid, unique_external_id
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.routes import courses
from plagcheck.api.schemas import UNCHANGED, ExternalId, Id, In, Label, Moment, Name, Out, Text
from plagcheck.corpus.sites import site_named
from plagcheck.courses import deadlines
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment
from plagcheck.pages.forms.assignments import (
    MAX_INSTRUCTIONS,
    MAX_RESUBMISSIONS,
    MAX_SMALLEST_MATCH,
    template_in,
)
from plagcheck.reports import removal
from plagcheck.reviews import actions

router = Router(tags=["Assignments"])

StudentSees = Literal["nothing", "score", "report"]
Site = Annotated[Label, AfterValidator(site_named)]


class Settings(In):
    external_id: ExternalId = UNCHANGED
    template_text: Text = UNCHANGED
    """The prompt or form that every student starts from. It is not scored."""
    instructions: Annotated[Text, Field(max_length=MAX_INSTRUCTIONS)] = UNCHANGED
    """Plain text, shown to students."""
    due_at: Moment | None = None
    closes_at: Moment | None = None
    """The cut-off. After it, a student's own upload gets 409 `closed`."""
    max_resubmissions: Annotated[int, Field(ge=0, le=MAX_RESUBMISSIONS)] | None = None
    """Files after a student's first. One more gets 409 `resubmission_limit`. Null: no limit."""
    hold_reports: bool = UNCHANGED
    """Students see no result before `due_at`. At first, false."""
    quick_check_matches: bool = UNCHANGED
    """Whether its students' quick checks can match its papers. At first, false."""
    exclude_quotations: bool = UNCHANGED
    """At first, true."""
    exclude_bibliography: bool = UNCHANGED
    """At first, true."""
    exclude_reworded: bool = UNCHANGED
    """Reworded and translated passages are shown but not scored. At first, false."""
    min_words: Annotated[int, Field(ge=0, le=MAX_SMALLEST_MATCH)] = UNCHANGED
    """Smaller matches are not scored. At first, 0."""
    store_papers: bool = UNCHANGED
    """Whether its papers are sources for others. At first, true."""
    search_web: bool = UNCHANGED
    """False keeps every word of its papers from the search of the web. At first, true."""
    excluded_sites: Annotated[list[Site], Field(max_length=1000)] = UNCHANGED
    """Such as `example.org`, with its subdomains. Their matches are not scored."""
    student_view: StudentSees = UNCHANGED
    """At first, `report`."""
    blind: bool = UNCHANGED
    """Hides authors and file names. At first, false."""


class AssignmentIn(Settings):
    course: Id
    name: Name


class AssignmentChange(Settings):
    name: Name = UNCHANGED


class AssignmentOut(Out):
    id: UUID
    course: UUID = Field(validation_alias="course_id")
    name: str
    external_id: str
    created_at: datetime
    template_text: str | None
    """Null for students."""
    instructions: str
    due_at: datetime | None
    closes_at: datetime | None
    max_resubmissions: int | None
    hold_reports: bool
    quick_check_matches: bool
    exclude_quotations: bool
    exclude_bibliography: bool
    exclude_reworded: bool
    min_words: int
    store_papers: bool
    search_web: bool
    excluded_sites: list[str]
    student_view: StudentSees
    blind: bool


class AssignmentListing(Listing):
    course: UUID | None = None
    external_id: Label | None = None
    search: Label | None = None
    """Part of the name."""


@router.post("assignments", response={201: AssignmentOut})
def create_assignment(
    request: Call, body: AssignmentIn, key: idempotency.Key = None
) -> AssignmentOut:
    viewer = request.auth
    course = courses.managed(viewer, body.course)
    fields = body.model_dump(exclude_unset=True, exclude={"course"})
    _check(Assignment(), fields)
    with unique_external_id():
        assignment = idempotency.once(
            request, key, body, lambda: course.assignments.create(**fields), viewer.assignments
        )
    return _describe(viewer, assignment)


@router.get("assignments", response=Page[AssignmentOut])
def list_assignments(request: Call, query: Query[AssignmentListing]) -> Page[AssignmentOut]:
    wanted = query.given(course="course", external_id="external_id", search="name__icontains")
    found = request.auth.assignments().filter(**wanted)
    return page(request, query, found, lambda assignment: _describe(request.auth, assignment))


@router.get("assignments/{id}", response=AssignmentOut)
def get_assignment(request: Call, id: Id) -> AssignmentOut:
    return _describe(request.auth, get_object_or_404(request.auth.assignments(), id=id))


@router.patch("assignments/{id}", response=AssignmentOut)
def change_assignment(request: Call, id: Id, body: AssignmentChange) -> AssignmentOut:
    """Its reports follow in the background. `status` says when they are current."""
    return _configure(request.auth, _managed(request.auth, id), body)


@router.post("assignments/{id}/template", response=AssignmentOut)
def upload_template(request: Call, id: Id, file: File[UploadedFile]) -> AssignmentOut:
    """Sets `template_text` to the text of a file."""
    assignment = _managed(request.auth, id)
    return _configure(request.auth, assignment, Settings(template_text=template_in(file)))


@router.delete("assignments/{id}", response={204: None})
def delete_assignment(request: Call, id: Id) -> None:
    """Deletes its papers too, for good."""
    removal.delete_assignment(_managed(request.auth, id))


def taught(viewer: Viewer, id: str) -> Assignment:
    return get_object_or_404(viewer.taught_assignments(), id=id)


def _managed(viewer: Viewer, id: str) -> Assignment:
    return get_object_or_404(viewer.managed_assignments(), id=id)


def _configure(viewer: Viewer, assignment: Assignment, settings: Settings) -> AssignmentOut:
    fields = settings.model_dump(exclude_unset=True)
    _check(assignment, fields)
    with unique_external_id():
        actions.configure(viewer, assignment, **fields)
    return _describe(viewer, assignment)


def _check(assignment: Assignment, fields: dict[str, Any]) -> None:
    changed = copy(assignment)
    for name, value in fields.items():
        setattr(changed, name, value)
    if found := deadlines.contradictions(changed):
        raise invalid("; ".join(f"{name}: {complaint}" for name, complaint in found.items()))


def _describe(viewer: Viewer, assignment: Assignment) -> AssignmentOut:
    described = AssignmentOut.model_validate(assignment)
    if not viewer.teaches(assignment.course_id):
        described.template_text = None
    return described
