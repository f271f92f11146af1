"""Handing in, finding and deleting submissions."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Literal
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from ninja import Form, Query, Router
from pydantic import Field

from plagcheck.api import idempotency, papers
from plagcheck.api.auth import Call
from plagcheck.api.errors import invalid
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.papers import Progress, SubmissionOut, VerdictName
from plagcheck.api.schemas import ExternalId, Id, In, Label, Moment, Out, Text
from plagcheck.api.uploads import OptionalFile, content
from plagcheck.corpus.originals import printable
from plagcheck.courses import enrolment
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Author, Course, Submission
from plagcheck.courses.naming import with_labels
from plagcheck.jobs.queue import Priority
from plagcheck.operations.refusals import Refused
from plagcheck.reports import intake, tasks
from plagcheck.reviews import actions, inbox

router = Router(tags=["Submissions"])

Percent = Annotated[float, Field(ge=0, le=100)]


class PaperIn(In):
    text: Text = ""
    """In place of `file`."""
    filename: Label = ""
    """By default, the file's own."""
    external_id: ExternalId = ""


class CheckIn(PaperIn):
    store: bool = False
    """If true, a teacher's check becomes a source for other papers."""


class SubmissionIn(PaperIn):
    assignment: Id
    author: str = Field("", max_length=255)
    """Your id for the student or group. A student's token may name only a group of theirs."""
    author_name: Label = ""
    """The name to show. It is taken from an author's first submission."""
    part: Label = ""
    """Names one of a paper's several files. A file replaces only one with the same `part`."""
    store: bool = True
    """If false, the paper is checked but is never a source for others."""


class SubmissionListing(Listing):
    course: UUID | None = None
    assignment: UUID | None = None
    external_id: Label | None = None
    author: Label | None = None
    """Finds nothing under blind marking."""
    status: Progress | None = None
    latest: bool = False
    """Leaves out the versions that a later one has replaced."""
    created_after: Moment | None = None
    changed_after: Moment | None = None
    """When its report was last written. From here on, filters search taught courses only."""
    search: Label | None = None
    """Words from the author's name or the file's, as the caller may see them."""
    min_score: Percent | None = None
    max_score: Percent | None = None
    state: Literal["undecided", "risen", "caution", "flagged", "late"] | VerdictName | None = None
    """`undecided` is the list to review: without a plain 0%, and with what has `risen`."""


class StatusOut(Out):
    pending: int


@router.post("submissions", response={202: SubmissionOut})
def create_submission(
    request: Call, body: Form[SubmissionIn], file: OptionalFile = None, key: idempotency.Key = None
) -> SubmissionOut:
    """Once this answers, the paper is stored. A fault of the file shows later, as `failed`."""
    viewer = request.auth
    assignments = viewer.assignments().select_related("course").defer("template_text")
    assignment = get_object_or_404(assignments, id=body.assignment)
    course = assignment.course
    if not viewer.teaches(course.id):
        own = partial(_own_author, viewer, course, body.author)
        return _hand_in(request, key, body, file, assignment, own, store=True, part=body.part)
    if not body.author.strip():
        raise invalid("author: Give your id for the student.")
    named = partial(enrolment.author_named, course, body.author, body.author_name)
    return _hand_in(request, key, body, file, assignment, named, store=body.store, part=body.part)


@router.post("checks", response={202: SubmissionOut})
def create_quick_check(
    request: Call, body: Form[CheckIn], file: OptionalFile = None, key: idempotency.Key = None
) -> SubmissionOut:
    """Checks one paper without a course. It becomes a submission among the caller's own."""
    viewer = request.auth
    if viewer.only_courses is not None or not viewer.may_quick_check:
        raise Refused(403, "forbidden", "This token can hand in to an assignment only.")
    assignment = enrolment.quick_checks(viewer.user)
    author = partial(enrolment.author_for, assignment.course, viewer.user)
    if viewer.is_staff:
        # A teacher checks other people's work: under one author, copies would pass as drafts.
        name = body.filename or (file.name if file else "") or "Text"
        author = partial(enrolment.author_named, assignment.course, uuid4().hex, name)
    return _hand_in(request, key, body, file, assignment, author, store=body.store)


@router.get("submissions", response=Page[SubmissionOut])
def list_submissions(request: Call, query: Query[SubmissionListing]) -> Page[SubmissionOut]:
    viewer = request.auth
    found = papers.loaded(_matching(viewer, query))
    return page(request, query, found, lambda submission: papers.describe(viewer, submission))


@router.get("submissions/{id}", response=SubmissionOut)
def get_submission(request: Call, id: Id) -> SubmissionOut:
    submission = get_object_or_404(papers.loaded(request.auth.submissions()), id=id)
    return papers.describe(request.auth, submission)


@router.delete("submissions/{id}", response={204: None})
def delete_submission(request: Call, id: Id) -> None:
    """Removes the file, its text and its excerpts, and refreshes the reports that named it."""
    actions.delete(request.auth, get_object_or_404(request.auth.deletable_submissions(), id=id))


@router.get("status", response=StatusOut)
def get_status(request: Call) -> StatusOut:
    """Checks and refreshes not yet finished. 0 means that every report is current."""
    return StatusOut(pending=tasks.pending(request.auth))


def _own_author(viewer: Viewer, course: Course, key: str) -> Author:
    if key.startswith(enrolment.GROUP_PREFIX):
        group = get_object_or_404(enrolment.groups(course), key=printable(key), users=viewer.user)
        return enrolment.hold(group)
    return enrolment.author_for(course, viewer.user)


def _hand_in(
    request: Call,
    key: str | None,
    body: PaperIn,
    upload: OptionalFile,
    assignment: Assignment,
    held_author: Callable[[], Author],
    *,
    store: bool,
    part: str = "",
) -> SubmissionOut:
    viewer = request.auth
    file, name = content(upload, body.text, body.filename)

    @transaction.atomic
    def submit() -> Submission:
        sent = intake.Paper(held_author(), file, name, part, external_id=body.external_id)
        [paper] = intake.submit_all(assignment, [sent], store, viewer.user, Priority.UPLOAD)
        if assignment.course.personal and viewer.is_staff:
            paper.collected = True
            paper.save(update_fields=["collected"])
        return paper

    submission = idempotency.once(request, key, body, submit, viewer.submissions, [file])
    return papers.describe(viewer, submission)


def _matching(viewer: Viewer, query: SubmissionListing) -> QuerySet[Submission]:
    # Asked often enough, such a filter would tell a student what the answer itself withholds.
    of_review = _review_conditions(query)
    found = viewer.reviewable_submissions() if of_review else viewer.submissions()
    if query.search:
        found = with_labels(found)
    if query.latest:
        found = inbox.latest(found)
    if query.author is not None:
        keyed = Author.objects.filter(Q(key=query.author) | Q(aliases__key=query.author))
        found = found.filter(author__in=keyed, assignment__blind=False)
    if query.external_id is not None:
        known = Q(assignment__blind=False) | Q(document__added_by=viewer.user)
        found = found.filter(known, external_id=query.external_id)
    plain = query.given(
        course="assignment__course",
        assignment="assignment",
        status="status",
        created_after="created_at__gt",
    )
    return found.filter(*of_review, **plain)


def _review_conditions(query: SubmissionListing) -> list[Q]:
    ranges = query.given(
        changed_after="report__updated_at__gt",
        min_score="report__score__gte",
        max_score="report__score__lte",
    )
    conditions = [Q(bound) for bound in ranges.items()]
    conditions += inbox.search_conditions(query.search or "")
    if query.state:
        conditions.append(inbox.STATES[query.state][1])
    return conditions
