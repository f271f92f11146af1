from plagcheck.corpus.models import WEB, Document
from tests.support.rewordings import BEES, CHESS, GERMAN, ORIGINAL, within
from tests.support.small_web import SmallWeb


def test_a_cited_page_that_shares_only_its_meaning_is_kept_and_scored(on, settings):
    settings.PRIVATE_SOURCE_HOSTS, settings.REQUESTS_PER_HOST = ["127.0.0.1"], 0
    with SmallWeb() as site:
        settings.SEARXNG_URL = site.url
        url, unrelated = site.publish("/lighthouse", ORIGINAL), site.publish("/chess", CHESS)
        report = on.report(on.submit(f"{within(BEES, GERMAN)}\n\n{url}\n{unrelated}"))
    [source] = report.sources
    assert (source.url, source.passages[0].kind) == (url, "translated") and report.score > 40
    assert "/chess" in site.paths and Document.objects.filter(scope=WEB).count() == 1
