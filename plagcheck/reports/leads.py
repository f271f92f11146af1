"""The sources that later searches have named for a paper, ready for the aligner."""

from collections.abc import Collection, Iterator, Mapping
from uuid import UUID

from plagcheck.corpus.models import PUBLISHED, Document
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission, sources_for
from plagcheck.engine.align import Profile
from plagcheck.engine.meaning.chains import Pair
from plagcheck.engine.meaning.passages import passages
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import Parts
from plagcheck.reports.models import Lead

BY_MEANING = "meaning"  # the search whose leads have chains of sentence pairs as their evidence


def with_leads(submissions: Collection[Submission]) -> set[UUID]:
    return set(Lead.objects.filter(submission__in=submissions).values_list("submission", flat=True))


def lead_profiles(
    submission: Submission, skip: Collection[int]
) -> Iterator[tuple[int, Profile, bool]]:
    """Each with its id, and whether it is a paper. One that is no source any more is left out."""
    if named := set(submission.leads.values_list("source", flat=True)).difference(skip):
        sources = Document.objects.filter(id__in=named).filter(
            sources_for(submission.assignment_id)
        )
        for document_id, text, scope in sources.values_list("id", "text", "scope"):
            yield document_id, profile(document_id, text), scope not in PUBLISHED


def reworded(
    submission: Submission, parts: Parts, by_words: Mapping[int, list[Passage]]
) -> Iterator[tuple[int, list[Passage]]]:
    """The passages that were found by meaning, by source, judged under today's `parts`."""
    leads = submission.leads.filter(search=BY_MEANING).exclude(evidence=[])
    if evidence := dict(leads.values_list("source", "evidence")):
        sources = Document.objects.filter(sources_for(submission.assignment_id), id__in=evidence)
        for document_id, text, scope in sources.values_list("id", "text", "scope"):
            chains = [[Pair(*pair) for pair in chain] for chain in evidence[document_id] or ()]
            apart = parts.apart if scope in PUBLISHED else parts.apart_from_papers
            source, worded = profile(document_id, text).tokens, by_words.get(document_id, [])
            if found := passages(chains, parts.essay, source, apart, worded):
                yield document_id, found
