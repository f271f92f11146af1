"""Deleting papers and sources, with everything that was made from them."""

from uuid import UUID

from django.db import transaction

from plagcheck.accounts.models import User
from plagcheck.corpus import documents
from plagcheck.corpus.models import Document
from plagcheck.courses import invitations, members
from plagcheck.courses.models import Assignment, Author, Course, Submission
from plagcheck.reports import affected
from plagcheck.reports.tasks import FIND_BOILERPLATE, REFRESH


@transaction.atomic
def delete_source(document: Document) -> None:
    # With the row locked, a check that is about to name this source fails and runs again.
    if not Document.objects.select_for_update().filter(id=document.id).values("id"):
        return
    REFRESH.enqueue(affected.relying_on(document))
    documents.remove(document)


@transaction.atomic
def delete_submission(submission: Submission) -> None:
    for held in Submission.objects.select_for_update().filter(id=submission.id):
        document = held.document
        held.delete()
        if held.assignment.boilerplate.exists():
            FIND_BOILERPLATE.enqueue([held.assignment_id])
        delete_source(document)
        # An LMS's papers have no sender, and its authors may have more files on the way.
        if document.added_by_id or held.collected:
            forget_author(held.author_id)


@transaction.atomic
def forget_author(author_id: UUID) -> None:
    """Delete a name that no paper and no account stands behind any more."""
    for author in Author.objects.select_for_update().filter(id=author_id):
        if not (author.submissions.exists() or author.users.exists()):
            author.delete()


def delete_assignment(assignment: Assignment) -> None:
    for submission in assignment.submissions.all():
        delete_submission(submission)
    assignment.delete()


def delete_course(course: Course) -> None:
    for assignment in course.assignments.all():
        delete_assignment(assignment)
    course.delete()


def delete_account(user: User) -> None:
    """Their quick checks go too. Work that they handed in belongs to its course, and stays."""
    for course in Course.objects.filter(owner=user, personal=True):
        delete_course(course)
    invitations.withdraw_seen_by(user)
    members.keep_work_related(user.authorships.all())
    user.delete()
