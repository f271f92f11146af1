"""Turns a submission's stored matches, settings and exclusions into its report."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any
from uuid import UUID

from django.db.models import F, Q

from plagcheck.corpus import twins
from plagcheck.corpus.sites import is_within
from plagcheck.courses.models import Submission, sources_for
from plagcheck.engine.passages import Passage, Region
from plagcheck.engine.scoring.commonplace import mark_commonplace
from plagcheck.engine.scoring.overlaps import without_overlaps
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.sketch.measures import NEARLY_SAME
from plagcheck.engine.text.disguises import disguises
from plagcheck.english import gettext_noop
from plagcheck.reports import credit, precedence, same_author
from plagcheck.reports.essays import Essay
from plagcheck.reports.models import Exclusion, Match, Report
from plagcheck.reports.parts import parts_of_document

# In percent. A short essay's name block and references can honestly be half of it.
MOSTLY_QUOTATION = 50
MOSTLY_EXCLUDED = 70
SPEAKS_FOR_ITSELF = 40  # from this score on, nobody needs to be warned of a near-duplicate


class Stored:
    """What the reports of some essays are made from."""

    def __init__(self, submissions: Sequence[Submission]) -> None:
        origins = {"author": F("source__submission__author"), "url": F("source__url")}
        matches: list[Any] = list(
            Match.objects.filter(submission__in=submissions).annotate(**origins)
        )
        self.matches = _by_submission(matches)
        self.exclusions = _by_submission(Exclusion.objects.filter(submission__in=self.matches))
        papers = Submission.objects.filter(document__in=[m.source_id for m in matches if m.author])
        self.papers = {paper.document_id: paper for paper in papers.select_related("report")}
        self.may_have_twins = twins.with_neighbours([paper.document for paper in submissions])


def _by_submission(rows: Iterable[Any]) -> defaultdict[UUID, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.submission_id].append(row)
    return grouped


def report_of(loaded: Essay, stored: Stored) -> tuple[Report, list[Match]]:
    """Unsaved, and with the matches that came out otherwise than they are stored."""
    submission, essay, parts, own = loaded.submission, loaded.tokens, loaded.parts, loaded.own
    assignment, document = submission.assignment, submission.document
    matches = stored.matches[submission.id]
    aligned = {m.source_id: [Passage.from_json(fields) for fields in m.aligned] for m in matches}
    # Boilerplate that a published source has too is scored for that source, and so stays counted.
    published = (p for m in matches if not m.author for p in aligned[m.source_id] if not p.excluded)
    uncounted = essay.inside(parts.boilerplate) & ~essay.inside(published)
    scorer = Scorer(
        essay, parts.regions, assignment.min_words, parts.scored_anyway, parts.note_marks, uncounted
    )
    sources = [(stored.papers.get(id), passages) for id, passages in aligned.items()]
    first = precedence.had_first(submission, essay, sources, own)
    outdated = _score_matches(loaded, stored, aligned, scorer)
    may_have_twins = document.id in stored.may_have_twins
    fields = {
        "score": scorer.total,
        "words": round(scorer.answer_words),
        "matched_words": scorer.matched_words,
        "meaning_score": scorer.by_meaning,
        "later_score": scorer.percent(scorer.matched & first),
        "near_duplicate": may_have_twins and _has_unscored_twin(submission, scorer, own),
        "flags": document.flags + disguises(essay),
        "notices": document.notices
        + _notices(scorer, parts)
        + same_author.notices(submission, matches),
        "regions": [asdict(region) for region in (*parts.regions, *parts.boilerplate)],
    }
    return Report(submission=submission, **fields), outdated


def _has_unscored_twin(submission: Submission, scorer: Scorer, own: set[int]) -> bool:
    # With much template or bibliography, honest papers resemble each other as wholes.
    mostly_answer = scorer.answer_words >= NEARLY_SAME * submission.document.words
    if scorer.total >= SPEAKS_FOR_ITSELF or not mostly_answer:
        return False
    others = sources_for(submission.assignment_id) & ~Q(id__in=own)
    return bool(twins.twins(submission.document, among=others))


def _score_matches(
    essay: Essay, stored: Stored, aligned: dict[int, list[Passage]], scorer: Scorer
) -> list[Match]:
    submission, parts, own = essay.submission, essay.parts, essay.own
    if not (matches := stored.matches[submission.id]):
        return []
    authors = {m.source_id: m.author for m in matches if m.author and m.source_id not in own}
    shared = {id: aligned[id] for id in authors}
    aligned |= mark_commonplace(scorer.essay, shared, authors, parts, parts_of_document)

    length, exclusions, outdated = len(scorer.essay.text), stored.exclusions[submission.id], []
    matched_own = sorted(id for id in own if id in aligned and id in stored.papers)
    drafts = [(stored.papers[id], aligned[id]) for id in matched_own]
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
        found = without_overlaps(scorer.essay, aligned[match.source_id])
        if submission.assignment.exclude_reworded:
            found = [replace(p, excluded="meaning") if p.by_meaning else p for p in found]
        if paper := stored.papers.get(match.source_id):
            excluded += credit.credited(submission, paper, aligned[match.source_id], drafts)
        scored = scorer.add(found, excluded)
        passages = [passage.as_json() for passage in scored.passages]
        if (passages, scored.score) != (match.passages, match.score):
            match.passages, match.score, match.words = passages, scored.score, scored.words
            outdated.append(match)
    return outdated


def _notices(scorer: Scorer, parts: Parts) -> list[dict[str, Any]]:
    if scorer.quoted_percent >= MOSTLY_QUOTATION:
        message = gettext_noop("%(percent)d%% of this essay is set as quotations.")
        message %= {"percent": round(scorer.quoted_percent)}
        return [{"code": "mostly_quotation", "message": message}]
    # The teacher has chosen the template, so that is no hiding place.
    given = parts.essay.inside(region for region in parts.regions if region.reason == "template")
    sizes = parts.essay.sizes * ~given
    percent = 100 * sizes[parts.excluded | ~scorer.answer].sum() / max(sizes.sum(), 1)
    if percent >= MOSTLY_EXCLUDED:
        message = gettext_noop(
            "%(percent)d%% of this paper is not scored: references, quotations, its name block, "
            "or text that most of the class has."
        )
        return [{"code": "mostly_excluded", "message": message % {"percent": round(percent)}}]
    return []
