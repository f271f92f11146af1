"""Aligns a document with its candidates, in both directions."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain

from django.db.models import Q

from plagcheck.corpus import candidates, twins
from plagcheck.corpus.candidates import Lookup, Pool
from plagcheck.corpus.models import LIBRARY, WEB, Document
from plagcheck.corpus.profiles import profile, profiles
from plagcheck.courses.models import Submission, drafts_scope, scope_of
from plagcheck.engine.align import Profile, align
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.shown import Shown
from plagcheck.reports import affected
from plagcheck.reports.leads import lead_profiles, reworded

# This many papers are aligned the other way round even if nothing was found: a paper that
# condenses the essay shows only from its own side.
BOTH_WAYS = 4


@dataclass
class Matching:
    """By document id."""

    sources: dict[int, list[Passage]] = field(default_factory=dict)
    affected: set[int] = field(default_factory=set)
    """Papers whose own reports have to name the essay."""


def match_essay(
    submission: Submission, essay: Profile, parts: Parts, own: set[int], announce: bool
) -> Matching:
    """`announce` asks for the affected papers as well."""
    tokens, course = essay.tokens, scope_of(submission.assignment.course_id)
    drafts = drafts_scope(submission.assignment_id)
    lookup = Lookup(submission.document_id, tokens, course, parts.apart_from_papers, drafts)
    found, shown, promising = Matching(), Shown(tokens), []
    published = (candidates.SOURCES, candidates.WEB_PAGES)
    papers = (candidates.CLASSMATES, candidates.CLASS_DRAFTS, candidates.OTHER_PAPERS)
    for pool in (*published, *papers):
        apart = parts.apart if pool in published else parts.apart_from_papers
        cover = lookup.candidates(pool)
        cover.settle(shown.tokens)
        for rank, (document_id, source) in enumerate(profiles(cover)):
            passages = align(essay, source, apart)
            if is_news := shown.is_news(passages, apart):
                found.sources[document_id] = passages
            if document_id not in own:
                cover.record(tokens.within(p.start, p.end) for p in passages if is_news)
                shown.add(passages if is_news else [], apart)
                cover.settle(shown.tokens)
            both_ways = announce and pool not in published
            if both_ways and (is_news or (rank < BOTH_WAYS and align(source, essay))):
                promising.append((document_id, source))
    for document_id, source, is_paper in lead_profiles(submission, skip=found.sources):
        apart = parts.apart_from_papers if is_paper else parts.apart
        if shown.is_news(passages := align(essay, source, apart), apart):
            found.sources[document_id] = passages
    for document_id, passages in reworded(submission, parts, found.sources):
        found.sources.setdefault(document_id, []).extend(passages)
    if announce:
        unstored = _matching_papers(lookup, essay, candidates.UNSTORED_PAPERS)
        found.affected = affected.among(chain(promising, unstored), essay, is_paper=True)
    return found


def affected_by(document: Document) -> set[int]:
    """The papers whose reports have to name a document that has become a source."""
    source = profile(document.id, document.text)
    lookup = Lookup(document.id, source.tokens, LIBRARY)
    papers = _matching_papers(lookup, source, candidates.ALL_PAPERS)
    # A twin with its words in another order shares no passage, and is still warned of.
    alike = twins.candidates(document, among=Q(submission__isnull=False))
    is_paper = document.scope not in (LIBRARY, WEB)
    return affected.among(papers, source, is_paper).union(alike)


def _matching_papers(lookup: Lookup, source: Profile, pool: Pool) -> Iterator[tuple[int, Profile]]:
    cover = lookup.candidates(pool)
    for document_id, paper in profiles(cover):
        if align(paper, source):
            yield document_id, paper
        else:
            cover.record([])
