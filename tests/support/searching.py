"""Shorthands for the tests of the search of the web."""

from django.db.models.functions import Now
from django.utils import timezone

from plagcheck.jobs.models import Job
from plagcheck.reports import searches
from plagcheck.sources import providers
from plagcheck.sources.models import Host, Service
from tests.support.prose import excerpt, prose

ARTICLE = prose("article", 400)
COPIED = excerpt(ARTICLE, 120, 60)


def essay(seed="essay", copied=COPIED):
    return f"{prose(seed, 150)}\n\n{copied}\n\n{prose(f'{seed} goes on', 150)}"


def turn_on(name, **fields):
    Service.objects.update_or_create(name=name, defaults={"agreed_at": timezone.now(), **fields})
    return providers.every()[name]


def web_search(paper):
    return next(search for search in searches.of(paper) if search.name == "web")


def let_time_pass(school, times=1):
    """Skip every pause, and do the jobs that were waiting."""
    for _ in range(times):
        Host.objects.all().delete()
        Job.objects.update(run_after=Now())
        school.settle()
