import pytest

from tests.support.small_web import SmallWeb


@pytest.fixture
def web(settings, db):
    """A site that may be read. No provider is on."""
    settings.PRIVATE_SOURCE_HOSTS, settings.REQUESTS_PER_HOST = ["127.0.0.1"], 0
    with SmallWeb() as site:
        yield site


@pytest.fixture
def searxng(web, settings):
    settings.SEARXNG_URL = web.url
    return web
