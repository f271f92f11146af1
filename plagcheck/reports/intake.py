"""Accepting papers and library sources. Once a call returns, the upload is safely stored."""

from collections.abc import Sequence
from datetime import timedelta
from typing import IO, NamedTuple

from django.conf import settings
from django.db import transaction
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

__all__ = ["Paper", "Refused", "add_source", "submit", "submit_all"]


class Paper(NamedTuple):
    author: Author
    file: IO[bytes]
    filename: str
    part: str = ""
    origin: str = ""
    external_id: str = ""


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
    paper = Paper(enrolment.hold(author), file, filename, part, origin, external_id)
    return submit_all(assignment, [paper], store, submitted_by, priority)[0]


def submit_all(
    assignment: Assignment,
    papers: Sequence[Paper],
    store: bool,
    submitted_by: User | None,
    priority: Priority,
) -> list[Submission]:
    """As `submit`, in the transaction of a caller who holds the authors: versions go in turn."""
    if submitted_by:
        _admit(assignment, papers, submitted_by)
    files = [(paper.file, paper.filename) for paper in papers]
    documents = originals.store_all(files, paper_scope(assignment, store), added_by=submitted_by)
    earlier = assignment.submissions.filter(author__in={paper.author.id for paper in papers})
    rows = earlier.order_by("version").values_list("author", "part", "version")
    latest = {(author, part): version for author, part, version in rows}
    submissions = []
    for paper, document in zip(papers, documents, strict=True):
        part = originals.printable(paper.part)
        version = latest[paper.author.id, part] = latest.get((paper.author.id, part), 0) + 1
        submissions.append(
            Submission(
                assignment=assignment,
                author=paper.author,
                document=document,
                part=part,
                origin=paper.origin,
                version=version,
                store=store,
                external_id=paper.external_id,
            )
        )
    Submission.objects.bulk_create(submissions)
    CHECK.enqueue([submission.id for submission in submissions], priority=priority)
    return submissions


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


def _admit(assignment: Assignment, papers: Sequence[Paper], user: User) -> None:
    unlimited = assignment.closes_at is None and assignment.max_resubmissions is None
    if not (unlimited or Viewer(user).teaches(assignment.course_id)):
        for paper in papers:
            if refusal := deadlines.allowance(assignment, user, paper.author).refusal:
                raise refusal
    if _is_student(user, assignment):
        for _paper in papers:
            _count_upload(user)


def _is_student(user: User, assignment: Assignment) -> bool:
    if user.on_staff:
        return False
    teaching = user.memberships.filter(course=assignment.course_id, role=Role.TEACHER)
    return not teaching.filter(course__personal=False).exists()


def _count_upload(student: User) -> None:
    if most := settings.UPLOADS_PER_HOUR:
        complaint = _("This file was not stored: the limit is %d uploads an hour.") % most
        Limit("uploads", most, timedelta(hours=1)).count(student.id, complaint)
