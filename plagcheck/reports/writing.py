"""Saves reports under their submissions' locks, and announces those that are new or changed."""

from collections.abc import Collection, Mapping, Sequence
from uuid import UUID

from django.db import transaction

from plagcheck.corpus.models import Status
from plagcheck.courses.models import Submission
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports import essays
from plagcheck.reports.essays import Essay
from plagcheck.reports.models import Match, Report
from plagcheck.reports.scoring import Stored, report_of
from plagcheck.reports.signals import report_event

_FIELDS = [f.name for f in Report._meta.fields if f.name not in ("submission", "updated_at")]


def lock(submission: Submission) -> Submission:
    """A fresh copy, held until the transaction ends. Whoever changes a report holds this."""
    locking = Submission.objects.select_for_update(of=["self"], no_key=True)
    return locking.select_related("assignment", "document").get(id=submission.id)


def lock_all(submissions: Sequence[Submission]) -> dict[UUID, str]:
    """As `lock`. Gives the status of each that still exists."""
    locking = Submission.objects.select_for_update(no_key=True).order_by("id")
    return dict(locking.filter(id__in=[s.id for s in submissions]).values_list("id", "status"))


@transaction.atomic
def rescore(submission: Submission) -> Report:
    """Quick enough to call in a request: it looks nothing up and aligns no source."""
    submission = lock(submission)
    essay = essays.load([submission], [tokenize(submission.document.text)])
    return write_reports(essay, {submission.id: submission.status})[0]


def write_reports(
    some: Sequence[Essay], statuses: Mapping[UUID, str], rematched: Collection[UUID] = ()
) -> list[Report]:
    """The caller holds their locks, and has read their `statuses`. `rematched` have new matches."""
    papers = [essay.submission for essay in some]
    stored = Stored(papers)
    made = [report_of(essay, stored) for essay in some]
    reports = [report for report, _ in made]
    outdated = [match for _, matches in made for match in matches]
    # Upserts: `bulk_update` takes far longer to build its query than Postgres takes to run it.
    Match.objects.bulk_create(
        outdated,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["passages", "score", "words"],
    )
    before = Report.objects.in_bulk([id for id in statuses if statuses[id] == Status.DONE])
    touched = {*rematched, *(match.submission_id for match in outdated)}
    first = [report for report in reports if report.pk not in before]
    changed = [
        report
        for report in reports
        if (old := before.get(report.pk))
        and (report.pk in touched or any(getattr(report, f) != getattr(old, f) for f in _FIELDS))
    ]
    Report.objects.bulk_create(
        first + changed,
        update_conflicts=True,
        unique_fields=["submission"],
        update_fields=[*_FIELDS, "updated_at"],
    )
    Submission.objects.filter(id__in=[report.pk for report in first]).update(status=Status.DONE)
    for paper in papers:
        paper.status = Status.DONE
    for event, written in (("done", first), ("changed", changed)):
        if written:
            report_event.send(Report, submissions=[r.submission for r in written], event=event)
    return reports
