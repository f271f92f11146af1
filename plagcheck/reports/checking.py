"""The check of submissions, stage by stage. Those of one assignment go through it together."""

from collections.abc import Collection, Sequence
from uuid import UUID

from django.db import transaction

from plagcheck.corpus import documents
from plagcheck.corpus.models import DRAFTS, Document, Status
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission, sources_for
from plagcheck.reports import essays, matching, quick_checks, writing
from plagcheck.reports.matching import Matching
from plagcheck.reports.models import Match, Report
from plagcheck.reports.signals import report_event


def loaded(ids: Sequence[str]) -> list[Submission]:
    """Ready for `check`, in the order of their handing in."""
    papers = Submission.objects.filter(id__in=ids).select_related("document", "author")
    return list(papers.prefetch_related("assignment__course").order_by("document"))


def check(submissions: Sequence[Submission], announce: bool) -> set[UUID]:
    """Write their reports. With `announce`, return the submissions whose reports lack them."""
    queued = [paper.id for paper in submissions if paper.status == Status.QUEUED]
    Submission.objects.filter(id__in=queued, status=Status.QUEUED).update(status=Status.PROCESSING)
    indexed = documents.index_all([paper.document for paper in submissions])
    for paper, document in zip(submissions, indexed, strict=True):
        paper.document = document
        if document.error_code:
            fail(paper, document.error_code, document.error_message)
    papers = [paper for paper in submissions if not paper.document.error_code]
    if not papers:
        return set()

    # Only after the commit above: a copy uploaded at the same moment must be able to see these.
    tokens = [profile(paper.document_id, paper.document.text).tokens for paper in papers]
    found = matching.match_all(essays.load(papers, tokens), announce)
    for each in found:
        for classmates_paper in quick_checks.withheld(each.essay.submission, each.sources):
            del each.sources[classmates_paper]
    # A setting that has changed meanwhile has asked for a refresh, which follows this run.
    with transaction.atomic():
        held = writing.lock_all(papers)
        kept = [each for each in found if each.essay.submission.id in held]
        reports = writing.write_reports([each.essay for each in kept], held, _store(kept))
    return {
        id
        for each, report in zip(kept, reports, strict=True)
        for id in not_naming(each.document, each.affected(report))
    }


def not_naming(source: Document, papers: Collection[int]) -> list[UUID]:
    """Of these papers, given by document id, those whose reports do not name `source` yet."""
    if not papers:
        return []
    stale = Submission.objects.filter(document__in=papers).exclude(matches__source=source)
    if source.scope <= DRAFTS:
        stale = stale.filter(assignment__submissions__document=source)
    return list(stale.values_list("id", flat=True))


def _store(found: Sequence[Matching]) -> set[UUID]:
    """Make the stored matches equal those found. Returns the submissions whose were not."""
    papers = {each.essay.submission.id: each for each in found}
    aligned = {
        (id, source): [passage.as_json() for passage in passages]
        for id, each in papers.items()
        for source, passages in each.sources.items()
    }
    outdated = {}
    rows = Match.objects.filter(submission__in=papers)
    for id, paper, source, passages in rows.values_list("id", "submission", "source", "aligned"):
        if aligned.get((paper, source)) == passages:
            del aligned[paper, source]
        else:
            outdated[id] = paper
    if outdated:
        Match.objects.filter(id__in=outdated).delete()
    if aligned:
        # A source may have been deleted or withdrawn since it was looked up.
        sources = Document.objects.filter(sources_for(found[0].essay.submission.assignment_id))
        there = set(sources.filter(id__in=[id for _, id in aligned]).values_list("id", flat=True))
        Match.objects.bulk_create(
            Match(submission_id=paper, source_id=source, aligned=passages)
            for (paper, source), passages in aligned.items()
            if source in there
        )
    return {*outdated.values(), *(paper for paper, _ in aligned)}


@transaction.atomic
def fail(submission: Submission, code: str, message: str) -> None:
    submission = writing.lock(submission)
    if submission.in_progress:
        submission.fail(code, message)
        report_event.send(Report, submissions=[submission], event="failed")
