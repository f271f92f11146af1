"""The kinds of job that keep reports current."""

from django.db.models import CharField, QuerySet
from django.db.models.functions import Cast

from plagcheck.corpus import documents
from plagcheck.corpus.models import NO_SOURCE, Document, Status
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.reports import checking, matching, searches
from plagcheck.reports.models import Report, Search, Stage

CRASHED = (
    "corrupt_file",
    "The check failed several times. The file is kept, and the fault may be ours. Hand it in "
    "again, if you can as a PDF or as plain text, and tell the administrator if that fails too.",
)
OUTDATED = {
    "code": "outdated",
    "message": "Bringing this report up to date failed. It may lack recent sources or settings.",
}


def _submission(subject: str) -> QuerySet[Submission]:
    return Submission.objects.filter(id=subject).select_related("document", "assignment")


def _check(subject: str) -> None:
    # The job outlives a crash between the two steps, so the earlier reports are never forgotten.
    for submission in _submission(subject):
        REFRESH.enqueue(checking.check(submission, announce=True))


def _refresh(subject: str) -> None:
    for submission in _submission(subject).exclude(status=Status.FAILED):
        checking.check(submission, announce=False)


def _give_up_check(subject: str) -> None:
    for submission in _submission(subject):
        checking.fail(submission, *CRASHED)


def _give_up_refresh(subject: str) -> None:
    # The next refresh that succeeds writes the notices anew.
    for report in Report.objects.filter(submission__in=_submission(subject)):
        if OUTDATED not in report.notices:
            report.notices.append(OUTDATED)
            report.save(update_fields=["notices"])


def _add_source(subject: str) -> None:
    for document in Document.objects.filter(public_id=subject):
        document = documents.index(document)
        if document.status == Status.DONE and document.scope != NO_SOURCE:
            REFRESH.enqueue(checking.not_naming(document, matching.affected_by(document)))


def _give_up_source(subject: str) -> None:
    for document in Document.objects.filter(public_id=subject, scheme=None):
        document.fail(*CRASHED)


CHECK = Kind("check", _check, Priority.UPLOAD, _give_up_check)
REFRESH = Kind("refresh", _refresh, Priority.REFRESH, _give_up_refresh)
# Its subject is a document's public id. Reads the source, unless that has been done, and refreshes
# the reports that it matches.
ADD_SOURCE = Kind("add-source", _add_source, Priority.BULK, _give_up_source)


def pending(viewer: Viewer) -> int:
    """How many things must still be done before every report that the viewer sees is current."""
    jobs = Job.objects.filter(kind__in=[CHECK.name, REFRESH.name, searches.SCORE_LEADS.name])
    later = Search.objects.filter(stage__in=[Stage.SEARCHING, Stage.SCORING])
    if not viewer.is_administrator:
        jobs = jobs.filter(subject__in=viewer.submissions().values(text=Cast("id", CharField())))
        later = later.filter(submission__in=viewer.submissions().values("id"))
    # One query, so that a job that hands work on to another is never missed between two counts.
    subjects = (jobs | Job.objects.filter(kind=ADD_SOURCE.name)).values_list("subject")
    return subjects.union(later.values_list(Cast("submission", CharField()))).count()
