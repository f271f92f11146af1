"""Aligns a document with its candidates, in both directions."""

from dataclasses import dataclass, field

from plagcheck.corpus import candidates
from plagcheck.corpus.candidates import Lookup, Pool
from plagcheck.corpus.models import LIBRARY, Document
from plagcheck.corpus.profiles import profile, profiles
from plagcheck.courses.models import Submission, scope_of
from plagcheck.engine.align import Profile, align
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import template_regions
from plagcheck.reports.leads import lead_profiles

# This many papers are aligned the other way round even if nothing was found: a paper that
# condenses the essay shows only from its own side.
BOTH_WAYS = 4


@dataclass
class Matching:
    """By document id."""

    sources: dict[int, list[Passage]] = field(default_factory=dict)
    affected: set[int] = field(default_factory=set)
    """Papers whose own reports have to name the essay."""


def match_essay(submission: Submission, essay: Profile, own: set[int], announce: bool) -> Matching:
    """`announce` asks for the affected papers as well."""
    tokens, assignment = essay.tokens, submission.assignment
    lookup = Lookup(submission.document_id, tokens, scope_of(assignment.course_id))
    template = template_regions(tokens, assignment.template_text)
    found = Matching()
    published = (candidates.SOURCES, candidates.WEB_PAGES)
    for pool in (*published, candidates.CLASSMATES, candidates.OTHER_PAPERS):
        cover = lookup.candidates(pool)
        for region in template:
            # The whole class shares these words. One source shows that; the rest are work lost.
            cover.covered[tokens.within(region.start, region.end)] = pool.depth - 1
        for rank, (document_id, source) in enumerate(profiles(cover)):
            if passages := align(essay, source):
                found.sources[document_id] = passages
            if document_id not in own:
                cover.record(tokens.within(passage.start, passage.end) for passage in passages)
            promising = pool not in published and (passages or rank < BOTH_WAYS)
            if announce and promising and align(source, essay):
                found.affected.add(document_id)
    for document_id, source in lead_profiles(submission, skip=found.sources):
        if passages := align(essay, source):
            found.sources[document_id] = passages
    if announce:
        found.affected |= _matching_papers(lookup, essay, candidates.UNSTORED_PAPERS)
    return found


def affected_by(document: Document) -> set[int]:
    """The papers whose reports have to name a document that has become a source."""
    source = profile(document.id, document.text)
    lookup = Lookup(document.id, source.tokens, LIBRARY)
    return _matching_papers(lookup, source, candidates.ALL_PAPERS)


def _matching_papers(lookup: Lookup, source: Profile, pool: Pool) -> set[int]:
    cover, found = lookup.candidates(pool), set()
    for document_id, paper in profiles(cover):
        if align(paper, source):
            found.add(document_id)
        else:
            cover.record([])
    return found
