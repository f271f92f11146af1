"""Compares a document that has its vectors with those that have theirs, and names the leads.

Vectors are committed before the look-up, so of any two documents the later one sees the other. It
names the leads of both.
"""

from collections.abc import Iterator

from django.db import transaction

from plagcheck.corpus.models import NO_SOURCE, PUBLISHED, Document
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission, drafts_scope, scope_of, sources_for
from plagcheck.engine.align import Profile, align
from plagcheck.engine.arrays import Indices
from plagcheck.engine.meaning import neighbours
from plagcheck.engine.meaning.chains import Chain, chains, mirrored
from plagcheck.engine.meaning.codes import Codes
from plagcheck.engine.meaning.passages import passages
from plagcheck.engine.scoring.regions import Parts
from plagcheck.meaning import index, vectors
from plagcheck.meaning.models import Embedding
from plagcheck.meaning.vectors import Stored
from plagcheck.reports import searches
from plagcheck.reports.authorship import own_documents
from plagcheck.reports.leads import BY_MEANING
from plagcheck.reports.parts import parts_of, parts_of_each

NEIGHBOURS = 8  # of each sentence, in each pool: more find more of a ring's copies
MOST_DRAFTS = 24  # further ones, since an author's own versions are nearest of all
PAPER_NEIGHBOURS = 40  # of a published sentence, which a whole class may have used


def compare(document: Document, paper: Submission | None = None) -> None:
    """`paper` is the document's submission, if it has one."""
    for ours in vectors.read([document.id]):
        parts = parts_of(paper, ours.sentences.tokens) if paper else None
        answer = ours.sentences.without(parts.apart) if parts else ours.sentences
        asked = answer.without(parts.apart_from_papers) if parts else answer
        for theirs in vectors.read(_candidates(ours, paper, asked.usable_codes)):
            found = chains(answer, theirs.sentences)
            if paper and parts:
                _name(theirs, paper, parts, found)
            if _is_paper(theirs) and ours.scope != NO_SOURCE:
                _name_to_other(ours, theirs, mirrored(found))
    Embedding.objects.filter(document=document).update(compared_in=document.scope)


def _candidates(ours: Stored, paper: Submission | None, codes: Codes) -> set[int]:
    own = own_documents(paper) - {ours.id} if paper else set()
    count = NEIGHBOURS + min(len(own), MOST_DRAFTS) if paper else PAPER_NEIGHBOURS
    pools = _pools(ours, paper, codes, count)
    # Band keys may have found a faint match of words, which meaning can support.
    known = set(paper.matches.values_list("source", flat=True) if paper else ())
    return known.union(*(neighbours.promising(hits, len(codes), own) for hits in pools))


def _pools(ours: Stored, paper: Submission | None, codes: Codes, count: int) -> Iterator[Indices]:
    if paper:
        course, drafts = scope_of(paper.assignment.course_id), drafts_scope(paper.assignment_id)
        yield index.nearest(codes, index.PUBLISHED, ours.id, NEIGHBOURS)
        yield neighbours.nearest(codes, *vectors.signs_in([course, drafts], ours.id), count)
        yield index.nearest(codes, f"{index.PAPERS} AND scope <> {course}", ours.id, count)
    else:
        yield index.nearest(codes, index.PAPERS, ours.id, count)
    if ours.scope != NO_SOURCE:
        yield index.nearest(codes, index.UNSTORED, ours.id, count)


def _name_to_other(source: Stored, essay: Stored, found: list[Chain]) -> None:
    # A paper's parts take longer to find than most candidates take to rule out.
    if found or align(_profile(essay), _profile(source)):
        for paper, parts in parts_of_each({essay.id: essay.sentences.tokens}):
            _name(source, paper, parts, found)


def _name(source: Stored, paper: Submission, parts: Parts, found: list[Chain]) -> None:
    """Make the source a lead of the paper, if it may be one and would add to the report."""
    apart = parts.apart_from_papers if _is_paper(source) else parts.apart
    by_words = align(profile(paper.document_id, parts.essay.text), _profile(source), apart)
    if not passages(found, parts.essay, source.sentences.tokens, apart, by_words):
        # The vectors find candidates for the word aligner too.
        is_known = paper.matches.filter(source=source.id).exists
        if not any(passage.has_prose for passage in by_words) or is_known():
            return
    if Document.objects.filter(sources_for(paper.assignment_id), id=source.id).exists():
        with transaction.atomic():
            searches.add_leads(paper.id, BY_MEANING, {source.id: found})
            searches.SCORE_LEADS.enqueue([paper.id])


def _is_paper(stored: Stored) -> bool:
    return stored.scope not in PUBLISHED


def _profile(stored: Stored) -> Profile:
    return profile(stored.id, stored.sentences.tokens.text)
