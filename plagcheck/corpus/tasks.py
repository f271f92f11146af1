"""The job that keeps the library's duplicate groups current."""

from collections.abc import Sequence

from plagcheck.corpus import twins
from plagcheck.corpus.models import LIBRARY, Document
from plagcheck.jobs.queue import Kind, Priority


def _group(subject: str) -> None:
    first, last = subject.split("-")
    sources = Document.objects.filter(scope=LIBRARY, id__range=(first, last))
    twins.link(sources.only("signature", "simhash"))


# A job runs after the commit, so two twins that are added at once still see each other.
GROUP_SOURCES = Kind("group-sources", _group, Priority.BULK)


def group_sources(ids: Sequence[int]) -> None:
    """Ask for one job over a batch of newly signed library sources."""
    if ids:
        GROUP_SOURCES.enqueue([f"{min(ids)}-{max(ids)}"])
