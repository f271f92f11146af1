"""Turns a submission's stored matches, settings and exclusions into its report."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import F

from plagcheck.corpus.models import Status
from plagcheck.courses.models import Assignment, Submission
from plagcheck.engine.passages import Passage, Region
from plagcheck.engine.scoring.commonplace import mark_commonplace
from plagcheck.engine.scoring.regions import regions
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.text.disguises import disguises
from plagcheck.engine.text.tokens import Tokens, tokenize
from plagcheck.reports import same_author
from plagcheck.reports.authorship import own_documents
from plagcheck.reports.models import Match, Report
from plagcheck.reports.signals import report_event

MOSTLY_QUOTATION = 50  # percent


def lock(submission: Submission) -> Submission:
    """A fresh copy, held until the transaction ends. Whoever changes a report holds this."""
    locking = Submission.objects.select_for_update(of=["self"], no_key=True)
    return locking.select_related("assignment", "document").get(id=submission.id)


@transaction.atomic
def rescore(submission: Submission) -> Report:
    """Quick enough to call in a request: it looks nothing up and aligns no source."""
    submission = lock(submission)
    return write_report(submission, tokenize(submission.document.text), own_documents(submission))


def write_report(
    submission: Submission, essay: Tokens, own: set[int], changed: bool = False
) -> Report:
    """The caller holds the submission's `lock`. `changed` says that its matches are new."""
    assignment, document = submission.assignment, submission.document
    expected = regions(essay, assignment.template_text)
    scorer = Scorer(essay, expected, assignment.min_words, _scored_anyway(assignment))
    changed |= _score_matches(submission, scorer, own)
    fields = {
        "score": scorer.total,
        "words": round(scorer.answer_words),
        "matched_words": scorer.matched_words,
        "flags": document.flags + disguises(essay),
        "notices": document.notices
        + _notices(scorer)
        + same_author.notices(submission, scorer.total),
        "regions": [asdict(region) for region in expected],
    }
    report = Report(submission=submission, **fields)
    if submission.status != Status.DONE:
        report.save(force_insert=True)
        submission.status = Status.DONE
        submission.save(update_fields=["status"])
        report_event.send(Report, submission=submission, event="done")
    elif changed or Report.objects.values(*fields).get(submission=submission) != fields:
        report.save(force_update=True)
        report_event.send(Report, submission=submission, event="changed")
    return report


def _scored_anyway(assignment: Assignment) -> list[str]:
    settings = {
        "quotation": assignment.exclude_quotations,
        "bibliography": assignment.exclude_bibliography,
    }
    return [reason for reason, excluded in settings.items() if not excluded]


def _score_matches(submission: Submission, scorer: Scorer, own: set[int]) -> bool:
    """True if any match came out otherwise than it is stored."""
    matches = list(submission.matches.annotate(author=F("source__submission__author")))
    if not matches:
        return False
    aligned = {m.source_id: [Passage.from_json(fields) for fields in m.aligned] for m in matches}
    authors = {m.source_id: m.author for m in matches if m.author and m.source_id not in own}
    aligned |= mark_commonplace(scorer.essay, {id: aligned[id] for id in authors}, authors)

    length, exclusions, outdated = len(scorer.essay.text), list(submission.exclusions.all()), []
    for match in matches:
        excluded = [Region(0, length, "own_draft")] if match.source_id in own else []
        excluded += [
            Region(exclusion.start or 0, exclusion.end or length, "reviewer")
            for exclusion in exclusions
            if exclusion.source_id in (None, match.source_id)
        ]
        scored = scorer.add(aligned[match.source_id], excluded)
        passages = [passage.as_json() for passage in scored.passages]
        if (passages, scored.score) != (match.passages, match.score):
            match.passages, match.score, match.words = passages, scored.score, scored.words
            outdated.append(match)
    # An upsert: `bulk_update` takes far longer to build its query than Postgres takes to run it.
    Match.objects.bulk_create(
        outdated,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["passages", "score", "words"],
    )
    return bool(outdated)


def _notices(scorer: Scorer) -> list[dict[str, Any]]:
    if scorer.quoted_percent < MOSTLY_QUOTATION:
        return []
    message = f"{scorer.quoted_percent:.0f}% of this essay stands in quotation marks."
    return [{"code": "mostly_quotation", "message": message}]
