"""The check of one submission, stage by stage."""

from collections.abc import Collection
from uuid import UUID

from django.db import transaction

from plagcheck.corpus import documents
from plagcheck.corpus.models import DRAFTS, NO_SOURCE, Document, Status
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission, sources_for
from plagcheck.engine.passages import Passage
from plagcheck.reports import matching, quick_checks, scoring
from plagcheck.reports.authorship import own_documents
from plagcheck.reports.models import Match, Report
from plagcheck.reports.parts import parts_of
from plagcheck.reports.signals import report_event


def check(submission: Submission, announce: bool) -> list[UUID]:
    """Write the report. With `announce`, return the submissions whose reports lack this one."""
    if submission.status == Status.QUEUED:
        waiting = Submission.objects.filter(id=submission.id, status=Status.QUEUED)
        waiting.update(status=Status.PROCESSING)
    document = documents.index(submission.document)
    if document.error_code:
        fail(submission, document.error_code, document.error_message)
        return []

    # Only after the commit above: a copy uploaded at the same moment must be able to see this one.
    essay = profile(document.id, document.text)
    own = own_documents(submission)
    submission.document = document
    parts = parts_of(submission, essay.tokens)
    announce &= document.scope != NO_SOURCE
    found = matching.match_essay(submission, essay, parts, own, announce)
    for classmates_paper in quick_checks.withheld(submission, found.sources):
        del found.sources[classmates_paper]
    with transaction.atomic():
        submission = scoring.lock(submission)
        changed = _store(submission, found.sources)
        scoring.write_report(submission, essay.tokens, own, changed)
    return not_naming(document, found.affected)


def not_naming(source: Document, papers: Collection[int]) -> list[UUID]:
    """Of these papers, given by document id, those whose reports do not name `source` yet."""
    if not papers:
        return []
    stale = Submission.objects.filter(document__in=papers).exclude(matches__source=source)
    if source.scope <= DRAFTS:
        stale = stale.filter(assignment__submissions__document=source)
    return list(stale.values_list("id", flat=True))


def _store(submission: Submission, sources: dict[int, list[Passage]]) -> bool:
    """Make the stored matches equal `sources`. True if they were not."""
    aligned = {id: [passage.as_json() for passage in found] for id, found in sources.items()}
    stored = dict(submission.matches.values_list("source_id", "aligned"))
    if stored == aligned:
        return False
    if outdated := [id for id in stored if stored[id] != aligned.get(id)]:
        submission.matches.filter(source__in=outdated).delete()
    # A source may have been deleted or withdrawn since it was looked up.
    new = Document.objects.filter(id__in=[id for id in aligned if stored.get(id) != aligned[id]])
    Match.objects.bulk_create(
        Match(submission=submission, source_id=id, aligned=aligned[id])
        for id in new.filter(sources_for(submission.assignment_id)).values_list("id", flat=True)
    )
    return True


@transaction.atomic
def fail(submission: Submission, code: str, message: str) -> None:
    submission = scoring.lock(submission)
    if submission.in_progress:
        submission.fail(code, message)
        report_event.send(Report, submission=submission, event="failed")
