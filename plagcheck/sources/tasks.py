"""Registers the search of the web, and clears away what it no longer needs."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.db.models.functions import Now

from plagcheck.corpus import documents
from plagcheck.corpus.models import WEB, Document
from plagcheck.courses.models import Assignment
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.reports.models import Lead, Match
from plagcheck.reports.searches import LaterSearch
from plagcheck.sources import entries, harvests, providers, robots, search, storing
from plagcheck.sources.models import Host, RobotsFile


def _is_on(assignment: Assignment) -> bool:
    return assignment.search_web and bool(providers.turned_on())


def _prune(_subject: str) -> None:
    """A page goes with the last paper that matched it: it may be one that only that paper cited."""
    Host.objects.filter(free_at__lt=Now()).delete()
    RobotsFile.objects.filter(read_at__lt=Now() - robots.KEPT_FOR).delete()
    unused = Document.objects.filter(
        ~Exists(Match.objects.filter(source=OuterRef("id"))),
        ~Exists(Lead.objects.filter(source=OuterRef("id"))),
        scope=WEB,
        created_at__lt=Now() - storing.FRESH_FOR,
    )
    for id in unused.values_list("id", flat=True):
        with transaction.atomic():
            if Document.objects.select_for_update().filter(id=id).values("id"):
                for page in unused.filter(id=id):  # still, now that no check can name it
                    documents.remove(page)


WEB_SEARCH = LaterSearch(search.NAME, _is_on, search.run)
PRUNE = Kind("prune-web", _prune, Priority.BULK, every=timedelta(hours=6))
READ_ENTRY, HARVEST = entries.READ, harvests.HARVEST
