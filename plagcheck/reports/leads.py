"""The sources that later searches have named for a paper, ready for the aligner."""

from collections.abc import Collection, Iterator

from plagcheck.corpus.models import NO_SOURCE, Document
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission
from plagcheck.engine.align import Profile


def lead_profiles(submission: Submission, skip: Collection[int]) -> Iterator[tuple[int, Profile]]:
    """By document id. A paper that has been withdrawn as a source is left out."""
    if named := set(submission.leads.values_list("source", flat=True)).difference(skip):
        sources = Document.objects.filter(id__in=named).exclude(scope=NO_SOURCE)
        for document_id, text in sources.values_list("id", "text"):
            yield document_id, profile(document_id, text)
