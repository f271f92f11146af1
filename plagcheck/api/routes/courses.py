"""Courses."""

from datetime import datetime
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Query, Router

from plagcheck.api import idempotency
from plagcheck.api.auth import Call, require_staff
from plagcheck.api.errors import unique_external_id
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.schemas import UNCHANGED, ExternalId, Id, In, Label, Name, Out
from plagcheck.courses import enrolment
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Course
from plagcheck.reports import removal

router = Router(tags=["Courses"])


class CourseIn(In):
    name: Name
    external_id: ExternalId = ""


class CourseChange(In):
    name: Name = UNCHANGED
    external_id: ExternalId = UNCHANGED


class CourseOut(Out):
    id: UUID
    name: str
    external_id: str
    created_at: datetime


class CourseListing(Listing):
    external_id: Label | None = None
    search: Label | None = None
    """Part of the name."""


@router.post("courses", response={201: CourseOut})
def create_course(request: Call, body: CourseIn, key: idempotency.Key = None) -> Course:
    """The caller becomes its teacher."""
    viewer = request.auth
    require_staff(viewer)
    with unique_external_id():
        return idempotency.once(
            request,
            key,
            body,
            lambda: enrolment.create_course(viewer.user, body.name, body.external_id),
            viewer.taught_courses,
        )


@router.get("courses", response=Page[CourseOut])
def list_courses(request: Call, query: Query[CourseListing]) -> Page[CourseOut]:
    wanted = query.given(external_id="external_id", search="name__icontains")
    return page(request, query, request.auth.courses().filter(**wanted), CourseOut.model_validate)


@router.get("courses/{id}", response=CourseOut)
def get_course(request: Call, id: Id) -> Course:
    return get_object_or_404(request.auth.courses(), id=id)


@router.patch("courses/{id}", response=CourseOut)
def change_course(request: Call, id: Id, body: CourseChange) -> Course:
    course, changes = managed(request.auth, id), body.model_dump(exclude_unset=True)
    vars(course).update(changes)
    with unique_external_id():
        course.save(update_fields=changes)
    return course


@router.delete("courses/{id}", response={204: None})
def delete_course(request: Call, id: Id) -> None:
    """Deletes its assignments and papers too, for good."""
    removal.delete_course(managed(request.auth, id))


def managed(viewer: Viewer, id: str) -> Course:
    return get_object_or_404(viewer.managed_courses(), id=id)
