"""Sends one query: within the provider's daily cap, and with its failure noted."""

from dataclasses import replace
from datetime import timedelta

from django.utils.translation import gettext as _

from plagcheck.corpus.originals import printable
from plagcheck.operations.refusals import Refused
from plagcheck.operations.throttle import Limit
from plagcheck.sources import client
from plagcheck.sources.errors import Busy, FetchError
from plagcheck.sources.models import Service
from plagcheck.sources.providers import Hit, Provider
from plagcheck.sources.providers.base import HITS

SNIPPET_CHARACTERS = 5000  # it may be a whole abstract
# A search that has met the cap looks again this soon, since the cap may have been raised.
CAP_PAUSE = timedelta(minutes=30)


def cap(provider: Provider) -> Limit:
    return Limit("queries", provider.service.daily_cap or provider.default_cap, timedelta(days=1))


def ask(provider: Provider, words: str, language: str) -> list[Hit]:
    """Raises FetchError."""
    _count(provider)
    try:
        hits = provider.search(words, language)
    except Busy:
        cap(provider).take_back(provider.name)
        raise
    except FetchError as failure:
        _note(provider, printable(str(failure), 1000))
        raise
    _note(provider, "")
    return [hit for hit in map(storable, hits) if hit.url][:HITS]


def storable(hit: Hit) -> Hit:
    return replace(
        hit,
        url=client.resolved("", hit.url),
        title=printable(hit.title),
        snippet=printable(hit.snippet, SNIPPET_CHARACTERS),
        ref=printable(hit.ref, 2000),
    )


def _count(provider: Provider) -> None:
    try:
        cap(provider).count(provider.name, "")
    except Refused as refusal:
        cap(provider).take_back(provider.name)
        wait = min(timedelta(seconds=refusal.retry_after or 0), CAP_PAUSE)
        raise Busy(wait, _("Its queries for the day are used up.")) from None


def _note(provider: Provider, error: str) -> None:
    if provider.service.last_error != error:
        provider.service.last_error = error
        Service.objects.update_or_create(name=provider.name, defaults={"last_error": error})
