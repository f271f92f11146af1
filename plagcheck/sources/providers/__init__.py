"""The places in which sources are looked for."""

from plagcheck.sources.models import Service
from plagcheck.sources.providers.base import Hit, Provider
from plagcheck.sources.providers.kiwix import Kiwix
from plagcheck.sources.providers.open_web import Brave, Cited, SearXNG
from plagcheck.sources.providers.scholarly import EuropePMC, OpenAlex
from plagcheck.sources.providers.wikis import MediaWiki, Wikipedia

__all__ = ["Cited", "Hit", "Provider", "every", "turned_on"]

# A paper is taken through them in this order, and what one has matched the next is not asked
# about. So those that keep the words at home come first, and those that cost money last.
PROVIDERS: list[type[Provider]] = [
    Cited,
    Kiwix,
    MediaWiki,
    Wikipedia,
    EuropePMC,
    SearXNG,
    OpenAlex,
    Brave,
]


def every() -> dict[str, Provider]:
    stored = Service.objects.in_bulk()
    return {kind.name: kind(stored.get(kind.name) or Service(kind.name)) for kind in PROVIDERS}


def turned_on() -> dict[str, Provider]:
    return {name: provider for name, provider in every().items() if provider.is_on}
