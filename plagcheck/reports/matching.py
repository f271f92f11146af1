"""Aligns documents with their candidates, in both directions."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial

from plagcheck.corpus import candidates
from plagcheck.corpus.candidates import Lookup, covers
from plagcheck.corpus.models import NO_SOURCE, PUBLISHED, Document
from plagcheck.corpus.profiles import profile, profiles
from plagcheck.courses.models import drafts_scope, scope_of
from plagcheck.engine.align import Profile, align
from plagcheck.engine.candidates.cover import Cover
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.shown import Shown
from plagcheck.reports import affected
from plagcheck.reports.essays import Essay
from plagcheck.reports.leads import lead_profiles, reworded, with_leads
from plagcheck.reports.models import Report

# This many papers are aligned the other way round even if nothing was found: a paper that
# condenses the essay shows only from its own side.
BOTH_WAYS = 4


class Matching:
    """What one essay's check has found so far, by document id."""

    def __init__(self, essay: Essay, announce: bool) -> None:
        self.document = document = essay.submission.document
        self.essay = essay
        self.profile = profile(document.id, document.text)
        self.lookup = Lookup(document.id, essay.tokens, essay.parts.apart_from_papers)
        self.announce = announce and document.scope != NO_SOURCE
        self.shown = Shown(essay.parts)
        self.sources: dict[int, list[Passage]] = {}
        self.promising: list[tuple[int, Profile]] = []
        """Papers whose own reports may have to name the essay."""

    def align_candidates(self, cover: Cover, are_papers: bool, mates: Collection[int]) -> None:
        """`mates` are checked in the same run, and so find the essay themselves."""
        parts, shown = self.essay.parts, self.shown
        apart = parts.apart_from_papers if are_papers else parts.apart
        cover.settle(shown.tokens)
        for rank, (document_id, source) in enumerate(profiles(cover)):
            passages = align(self.profile, source, apart)
            if is_news := shown.is_news(passages, apart):
                self.sources[document_id] = passages
            if document_id not in self.essay.own:
                cover.record(parts.essay.within(p.start, p.end) for p in passages if is_news)
                if is_news:
                    shown.add(passages, apart)
                    cover.settle(shown.tokens)
            both_ways = self.announce and are_papers and document_id not in mates
            if both_ways and (is_news or (rank < BOTH_WAYS and align(source, self.profile))):
                self.promising.append((document_id, source))

    def align_leads(self) -> None:
        parts = self.essay.parts
        for document_id, source, is_paper in lead_profiles(self.essay.submission, self.sources):
            apart = parts.apart_from_papers if is_paper else parts.apart
            if self.shown.is_news(passages := align(self.profile, source, apart), apart):
                self.sources[document_id] = passages
        for document_id, passages in reworded(self.essay.submission, parts, self.sources):
            self.sources.setdefault(document_id, []).extend(passages)

    def affected(self, report: Report) -> set[int]:
        """The papers whose own reports have to name the essay, or warn of it."""
        found = affected.among(self.promising, self.profile, is_paper=True)
        if self.announce and report.near_duplicate:
            found.update(affected.unwarned_twins(self.document))
        return found


def match_all(essays: Sequence[Essay], announce: bool) -> list[Matching]:
    """For essays of one assignment. `announce` prepares for the affected papers as well."""
    assignment = essays[0].submission.assignment
    look_up = partial(
        covers, course=scope_of(assignment.course_id), drafts=drafts_scope(assignment.id)
    )
    found = [Matching(essay, announce) for essay in essays]
    lookups = [each.lookup for each in found]
    mates = {lookup.document_id for lookup in lookups}
    published = (candidates.SOURCES, candidates.WEB_PAGES)
    papers = (candidates.CLASSMATES, candidates.CLASS_DRAFTS, candidates.OTHER_PAPERS)
    for pool in (*published, *papers):
        for each, cover in zip(found, look_up(lookups, pool), strict=False):
            each.align_candidates(cover, pool not in published, mates)
    led = with_leads([essay.submission for essay in essays])
    for each in found:
        if each.essay.submission.id in led:
            each.align_leads()
    if announcing := [each for each in found if each.announce]:
        unstored = look_up([each.lookup for each in announcing], candidates.UNSTORED_PAPERS)
        for each, cover in zip(announcing, unstored, strict=False):
            each.promising += _matching_papers(cover, each.profile)
    return found


def affected_by(document: Document) -> set[int]:
    """The papers whose reports have to name a document that has become a source."""
    source = profile(document.id, document.text)
    found = covers([Lookup(document.id, source.tokens)], candidates.ALL_PAPERS)
    papers = (paper for cover in found for paper in _matching_papers(cover, source))
    is_paper = document.scope not in PUBLISHED
    return affected.among(papers, source, is_paper).union(affected.unwarned_twins(document))


def _matching_papers(cover: Cover, source: Profile) -> Iterator[tuple[int, Profile]]:
    for document_id, paper in profiles(cover):
        if align(paper, source):
            yield document_id, paper
        else:
            cover.record([])
