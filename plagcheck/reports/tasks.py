"""The kinds of job that keep reports current."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from itertools import islice
from uuid import UUID

from django.db import transaction
from django.db.models import CharField, Q, QuerySet
from django.db.models.functions import Cast

from plagcheck.corpus import documents, restructuring
from plagcheck.corpus.models import NO_SOURCE, Document, Status
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.english import gettext_noop
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import Batching, Kind, Priority
from plagcheck.reports import boilerplate, checking, matching, searches
from plagcheck.reports.models import Report, Search, Stage

# Papers that share a run. More spare queries, and keep the first of them waiting longer.
BATCH = 32
LARGEST_IN_BATCH = 200_000  # bytes
LONGEST_IN_BATCH = 5000  # words, where they are known
CRASHED = (
    "corrupt_file",
    gettext_noop(
        "The check failed several times. The file is kept, and the fault may be ours. Hand it in "
        "again, if you can as a PDF or as plain text, and tell the administrator if that fails too."
    ),
)
OUTDATED = {
    "code": "outdated",
    "message": gettext_noop(
        "Bringing this report up to date failed. It may lack recent sources or settings."
    ),
}


def _submission(subject: str) -> QuerySet[Submission]:
    return Submission.objects.filter(id=subject).select_related("document", "assignment")


def _check(subjects: Sequence[str]) -> None:
    # The job outlives a crash between the two steps, so the earlier reports are never forgotten.
    papers = checking.loaded(subjects)
    REFRESH.enqueue(checking.check(papers, announce=True))
    _watch_boilerplate(papers)


def _refresh(subjects: Sequence[str]) -> None:
    papers = [paper for paper in checking.loaded(subjects) if paper.status != Status.FAILED]
    checking.check(papers, announce=False)
    _watch_boilerplate(papers)


def _classmates(subject: str, waiting: Sequence[str]) -> list[str]:
    """Small papers of one assignment. A large file may take minutes, and must hold up no other."""
    small = Submission.objects.filter(
        Q(document__size__lte=LARGEST_IN_BATCH) | Q(document__status=Status.DONE),
        id__in=[subject, *waiting],
        document__words__lte=LONGEST_IN_BATCH,
    )
    assignments = {str(id): assignment for id, assignment in small.values_list("id", "assignment")}
    same = (other for other in waiting if assignments.get(other) == assignments.get(subject, ""))
    return list(islice(same, BATCH - 1))


def _watch_boilerplate(papers: Sequence[Submission]) -> None:
    if papers and boilerplate.may_have_changed(papers):
        FIND_BOILERPLATE.enqueue([papers[0].assignment_id])


def _batched(
    name: str,
    run: Callable[[Sequence[str]], None],
    priority: Priority,
    give_up: Callable[[str], None],
) -> Kind:
    return Kind(
        name, lambda one: run([one]), priority, give_up, batching=Batching(_classmates, run)
    )


def _find_boilerplate(subject: str) -> None:
    boilerplate.update(UUID(subject), refresh_assignment)


def refresh_assignment(assignment_id: UUID) -> None:
    # Those still being checked too: their check may have read what was there before.
    papers = Submission.objects.filter(assignment=assignment_id).exclude(status=Status.FAILED)
    REFRESH.enqueue(papers.values_list("id", flat=True))


def _restructure(subject: str) -> None:
    """Checks the papers again too, plain ones included: their parts are found anew."""
    batch = restructuring.waiting()
    for document in Document.objects.filter(id__in=batch).iterator(chunk_size=1):
        structure = restructuring.structure_of(document)
        papers = Submission.objects.filter(document=document).values_list("id", flat=True)
        with transaction.atomic():
            Document.objects.filter(id=document.id).update(structure=structure)
            REFRESH.enqueue(papers, priority=Priority.BULK)
    if batch:
        RESTRUCTURE.enqueue([subject])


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


CHECK = _batched("check", _check, Priority.UPLOAD, _give_up_check)
REFRESH = _batched("refresh", _refresh, Priority.REFRESH, _give_up_refresh)
# Its subject is a document's public id. Reads the source, unless that has been done, and refreshes
# the reports that it matches.
ADD_SOURCE = Kind("add-source", _add_source, Priority.BULK, _give_up_source)
# Its subject is an assignment's id. It waits in line with the refreshes, which then share a run.
FIND_BOILERPLATE = Kind("find-boilerplate", _find_boilerplate, Priority.REFRESH)
RESTRUCTURE = Kind("restructure", _restructure, Priority.BULK, every=timedelta(hours=6))


def pending(viewer: Viewer) -> int:
    """How many things must still be done before every report that the viewer sees is current."""
    jobs = Job.objects.filter(
        kind__in=[CHECK.name, REFRESH.name, FIND_BOILERPLATE.name, searches.SCORE_LEADS.name]
    )
    later = Search.objects.filter(stage__in=[Stage.SEARCHING, Stage.SCORING])
    if not viewer.is_administrator:
        # A refresh means that another paper has matched, which not every student may know.
        finished = viewer.own_submissions().filter(status=Status.DONE).select_related("assignment")
        withheld = [paper.id for paper in finished if viewer.sight(paper) < Sight.SCORE]
        seen = viewer.submissions().exclude(id__in=withheld)
        papers, assignments = (
            seen.values(text=Cast(field, CharField())) for field in ("id", "assignment")
        )
        jobs = jobs.filter(Q(subject__in=papers) | Q(subject__in=assignments))
        later = later.filter(submission__in=seen.values("id"))
    # One query, so that a job that hands work on to another is never missed between two counts.
    preparing = (kind.name for each in searches.REGISTERED.values() for kind in each.preparing)
    subjects = (jobs | Job.objects.filter(kind__in=[ADD_SOURCE.name, *preparing])).values_list(
        "subject"
    )
    return subjects.union(later.values_list(Cast("submission", CharField()))).count()
