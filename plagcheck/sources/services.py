"""What an administrator does with a provider: agree to it, turn it off, and try it."""

from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.accounts.models import User
from plagcheck.sources import queries
from plagcheck.sources.providers import Hit, Provider

TEST_QUERY = "history"
TEST_ADDRESS = "https://doi.org/10.1000/182"  # the DOI Handbook


def turn_on(provider: Provider, by: User) -> None:
    provider.service.agreed_at, provider.service.agreed_by = timezone.now(), by
    provider.service.save()


def turn_off(provider: Provider) -> None:
    provider.service.agreed_at = provider.service.agreed_by = None
    provider.service.save()


def test(provider: Provider) -> str:
    """Ask, and read the first hit, with no word of any paper. Raises FetchError."""
    hits = queries.ask(provider, TEST_QUERY, "en") if provider.style else [Hit(TEST_ADDRESS)]
    if not hits:
        return _("It answers, but has nothing on “%(query)s”.") % {"query": TEST_QUERY}
    page = provider.read(hits[0])
    return _("It works, and “%(title)s” was read.") % {"title": page.title or page.url}
