"""The sources that later searches have named for a paper, ready for the aligner."""

from collections.abc import Collection, Iterator

from plagcheck.corpus.models import LIBRARY, WEB, Document
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission, sources_for
from plagcheck.engine.align import Profile


def lead_profiles(
    submission: Submission, skip: Collection[int]
) -> Iterator[tuple[int, Profile, bool]]:
    """Each with its id, and whether it is a paper. One that is no source any more is left out."""
    if named := set(submission.leads.values_list("source", flat=True)).difference(skip):
        sources = Document.objects.filter(id__in=named).filter(
            sources_for(submission.assignment_id)
        )
        for document_id, text, scope in sources.values_list("id", "text", "scope"):
            yield document_id, profile(document_id, text), scope not in (LIBRARY, WEB)
