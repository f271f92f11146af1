"""Turns a submission's stored matches, settings and exclusions into its report."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from django.db import transaction
from django.db.models import F, Q

from plagcheck.corpus import twins
from plagcheck.corpus.models import Status
from plagcheck.corpus.sites import is_within
from plagcheck.courses.models import Submission, sources_for
from plagcheck.engine.passages import Passage, Region
from plagcheck.engine.scoring.commonplace import mark_commonplace
from plagcheck.engine.scoring.overlaps import without_overlaps
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.sketch.measures import NEARLY_SAME
from plagcheck.engine.text.disguises import disguises
from plagcheck.engine.text.tokens import Tokens, tokenize
from plagcheck.reports import credit, precedence, same_author
from plagcheck.reports.authorship import own_documents
from plagcheck.reports.models import Match, Report
from plagcheck.reports.parts import parts_of, parts_of_document
from plagcheck.reports.signals import report_event

# In percent. A short essay's name block and references can honestly be half of it.
MOSTLY_QUOTATION = 50
MOSTLY_EXCLUDED = 70
SPEAKS_FOR_ITSELF = 40  # from this score on, nobody needs to be warned of a near-duplicate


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
    parts = parts_of(submission, essay)
    origins = {"author": F("source__submission__author"), "url": F("source__url")}
    matches: list[Any] = list(submission.matches.annotate(**origins))
    aligned = {m.source_id: [Passage.from_json(fields) for fields in m.aligned] for m in matches}
    # Boilerplate that a published source has too is scored for that source, and so stays counted.
    published = (p for m in matches if not m.author for p in aligned[m.source_id] if not p.excluded)
    uncounted = essay.inside(parts.boilerplate) & ~essay.inside(published)
    scorer = Scorer(
        essay, parts.regions, assignment.min_words, parts.scored_anyway, parts.note_marks, uncounted
    )
    papers = _papers([match.source_id for match in matches if match.author])
    sources = [(papers.get(id), passages) for id, passages in aligned.items()]
    first = precedence.had_first(submission, essay, sources, own)
    changed |= _score_matches(submission, matches, aligned, papers, parts, scorer, own)
    fields = {
        "score": scorer.total,
        "words": round(scorer.answer_words),
        "matched_words": scorer.matched_words,
        "meaning_score": scorer.by_meaning,
        "later_score": scorer.percent(scorer.matched & first),
        "near_duplicate": _has_unscored_twin(submission, scorer, own),
        "flags": document.flags + disguises(essay),
        "notices": document.notices
        + _notices(scorer, parts)
        + same_author.notices(submission, scorer.total),
        "regions": [asdict(region) for region in (*parts.regions, *parts.boilerplate)],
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


def _papers(documents: Sequence[int]) -> dict[int, Submission]:
    papers = Submission.objects.filter(document__in=documents).select_related("report")
    return {paper.document_id: paper for paper in papers}


def _has_unscored_twin(submission: Submission, scorer: Scorer, own: set[int]) -> bool:
    # With much template or bibliography, honest papers resemble each other as wholes.
    mostly_answer = scorer.answer_words >= NEARLY_SAME * submission.document.words
    if scorer.total >= SPEAKS_FOR_ITSELF or not mostly_answer:
        return False
    others = sources_for(submission.assignment_id) & ~Q(id__in=own)
    return bool(twins.twins(submission.document, among=others))


def _score_matches(
    submission: Submission,
    matches: Sequence[Any],
    aligned: dict[int, list[Passage]],
    papers: dict[int, Submission],
    parts: Parts,
    scorer: Scorer,
    own: set[int],
) -> bool:
    """True if any match came out otherwise than it is stored."""
    if not matches:
        return False
    authors = {m.source_id: m.author for m in matches if m.author and m.source_id not in own}
    shared = {id: aligned[id] for id in authors}
    aligned |= mark_commonplace(scorer.essay, shared, authors, parts, parts_of_document)

    length, exclusions, outdated = len(scorer.essay.text), list(submission.exclusions.all()), []
    for match in matches:
        excluded = [Region(0, length, "own_draft")] if match.source_id in own else []
        excluded += [
            Region(exclusion.start or 0, exclusion.end or length, "reviewer")
            for exclusion in exclusions
            if exclusion.source_id in (None, match.source_id)
        ]
        if is_within(match.url, submission.assignment.excluded_sites):
            excluded.append(Region(0, length, "reviewer"))
        excluded += parts.boilerplate if match.author else []
        found = aligned[match.source_id]
        if submission.assignment.exclude_reworded:
            found = [replace(p, excluded="meaning") if p.by_meaning else p for p in found]
        if paper := papers.get(match.source_id):
            excluded += credit.credited(submission, paper, aligned[match.source_id])
        scored = scorer.add(without_overlaps(scorer.essay, found), excluded)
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


def _notices(scorer: Scorer, parts: Parts) -> list[dict[str, Any]]:
    if scorer.quoted_percent >= MOSTLY_QUOTATION:
        message = f"{scorer.quoted_percent:.0f}% of this essay is set as quotations."
        return [{"code": "mostly_quotation", "message": message}]
    # The teacher has chosen the template, so that is no hiding place.
    given = parts.essay.inside(region for region in parts.regions if region.reason == "template")
    sizes = parts.essay.sizes * ~given
    percent = 100 * sizes[parts.excluded | ~scorer.answer].sum() / max(sizes.sum(), 1)
    if percent >= MOSTLY_EXCLUDED:
        message = (
            f"{percent:.0f}% of this paper is not scored: references, quotations, its name block, "
            "or text that most of the class has."
        )
        return [{"code": "mostly_excluded", "message": message}]
    return []
