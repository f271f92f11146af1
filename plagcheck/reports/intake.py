"""Accepting papers and library sources. Once a call returns, the upload is safely stored."""

from datetime import timedelta
from typing import IO

from django.conf import settings
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.corpus import bulk, originals
from plagcheck.corpus.models import LIBRARY, Document, Status
from plagcheck.courses import deadlines, enrolment
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Author, Role, Submission, paper_scope
from plagcheck.jobs.queue import Priority
from plagcheck.operations.refusals import Refused
from plagcheck.operations.throttle import Limit
from plagcheck.reports.tasks import ADD_SOURCE, CHECK

__all__ = ["Refused", "add_source", "submit"]


@transaction.atomic
def submit(
    assignment: Assignment,
    author: Author,
    file: IO[bytes],
    filename: str,
    *,
    store: bool = True,
    part: str = "",
    origin: str = "",
    external_id: str = "",
    submitted_by: User | None = None,
    priority: Priority = Priority.UPLOAD,
) -> Submission:
    """Raises ExtractError for a file that is too large; its other faults show as `failed`.

    Raises Refused when the disk is full, or when a student hands in too late or too often.
    """
    if submitted_by:
        _check_allowance(assignment, author, submitted_by)
    if submitted_by and _is_student(submitted_by, assignment):
        _count_upload(submitted_by)
    scope = paper_scope(assignment, store)
    document = originals.store(file, filename, scope, added_by=submitted_by)
    author = enrolment.hold(author)  # numbers versions in turn
    part = originals.printable(part)
    versions = author.submissions.filter(assignment=assignment, part=part)
    latest = versions.aggregate(n=Max("version"))["n"]
    submission = Submission.objects.create(
        assignment=assignment,
        author=author,
        document=document,
        part=part,
        origin=origin,
        version=(latest or 0) + 1,
        store=store,
        external_id=external_id,
    )
    CHECK.enqueue([submission.id], priority=priority)
    return submission


@transaction.atomic
def add_source(
    file: IO[bytes], filename: str, *, title: str = "", added_by: User | None = None
) -> tuple[Document, bool]:
    """The library's document for a file, and whether it is new: the same bytes are kept once."""
    checksum = originals.checksum(file)
    bulk.lock_checksums([checksum])
    same = Document.objects.filter(scope=LIBRARY, sha256=checksum)
    if known := same.exclude(status=Status.FAILED).first():
        return known, False
    document = originals.store(file, filename, LIBRARY, title=title, added_by=added_by)
    ADD_SOURCE.enqueue([document.public_id])
    return document, True


def _check_allowance(assignment: Assignment, author: Author, user: User) -> None:
    unlimited = assignment.closes_at is None and assignment.max_resubmissions is None
    if unlimited or Viewer(user).teaches(assignment.course_id):
        return
    # Held, so that two files sent at once are counted one after the other.
    if refusal := deadlines.allowance(assignment, user, enrolment.hold(author)).refusal:
        raise refusal


def _is_student(user: User, assignment: Assignment) -> bool:
    if user.on_staff:
        return False
    teaching = user.memberships.filter(course=assignment.course_id, role=Role.TEACHER)
    return not teaching.filter(course__personal=False).exists()


def _count_upload(student: User) -> None:
    if most := settings.UPLOADS_PER_HOUR:
        complaint = _("This file was not stored: the limit is %d uploads an hour.") % most
        Limit("uploads", most, timedelta(hours=1)).count(student.id, complaint)
