"""Kiwix is a real server. The others answer as their documentation says."""

import pytest

from plagcheck.sources import queries
from plagcheck.sources.errors import FetchError, Unreadable
from plagcheck.sources.providers.open_web import Brave
from plagcheck.sources.providers.scholarly import EuropePMC, OpenAlex
from plagcheck.sources.providers.wikis import Wikipedia
from tests.support.kiwix import kiwix_server
from tests.support.prose import excerpt, prose
from tests.support.searching import ARTICLE, COPIED, essay, turn_on, web_search
from tests.support.small_web import HTML, as_json

DOI = "10.5555/lava(1)"
ABSTRACT = prose("abstract", 60)
ENGLISH = (
    "The eruption of the volcano began at dawn, and the peasants of the slopes fled with their "
    "herds to the harbour, which lay under a thick blanket of pumice, cinders and smouldering ash."
)
GERMAN = (
    "Der Ausbruch des Vulkans begann am frühen Morgen, und die Bewohner der umliegenden Dörfer "
    "flohen mit ihren Herden an die Küste. Erst nach mehreren Wochen konnten sie in ihre Häuser "
    "zurückkehren, die unter einer dicken Schicht aus Asche und Bimsstein begraben lagen."
)


@pytest.fixture(autouse=True)
def on_loopback(web, monkeypatch):
    paths = {Wikipedia: "/{edition}/api.php", Brave: "/brave", OpenAlex: "", EuropePMC: ""}
    for provider, path in paths.items():
        monkeypatch.setattr(provider, "fixed_address", web.url + path)


def found(school, text):
    paper = school.submit(text)
    sources = school.report(paper).sources
    assert (web_search(paper).status, web_search(paper).reason) == ("done", "")
    return [(source.title, source.url) for source in sources if source.kind == "web"]


def test_kiwix_finds_a_copy_whose_rarest_words_are_in_part_the_students(school, tmp_path):
    articles = {"Café & tea?": f"{ARTICLE}\n{ENGLISH}", "Other": prose("other")}
    with kiwix_server(tmp_path, articles) as address:
        turn_on("kiwix", address=address, book="school")
        [(title, url)] = found(school, ENGLISH.replace("herds", "flocks").replace("thick", "dense"))
        assert title == "Café & tea? – Encyclopedia" and url.startswith(address)
        with pytest.raises(Unreadable, match="No such book"):
            queries.ask(turn_on("kiwix", book="missing"), "lava ash village", "en")


def test_wikipedia_is_searched_in_the_papers_language(school, web):
    def wiki(asked):
        if asked.query["action"] == "parse":
            return as_json({"parse": {"text": f"<div><p>{GERMAN}</p></div>"}})
        site = {"server": "//de.wiki.example", "articlepath": "/wiki/$1", "sitename": "Wikipedia"}
        hit = {"title": "Ätna (Vulkan)", "pageid": 7, "snippet": "<span>Asche</span>"}
        return as_json({"query": {"general": site, "search": [hit]}})

    web.answers["/de/api.php"] = wiki
    turn_on("wikipedia")
    url = "http://de.wiki.example/wiki/%C3%84tna_(Vulkan)"
    assert found(school, GERMAN) == [("Ätna (Vulkan) – Wikipedia", url)]
    report = f"/submissions/{school.assignment.submissions.get().id}"
    assert "library, web (Wikipedia)" in school.client(school.teacher).get(report).text


def test_brave_gets_its_key_and_no_other_site_does(school, web):
    def brave(asked):
        hits = [{"url": web.url + p, "description": s} for p, s in web.best(asked.query["q"])]
        return as_json({"type": "search"} | ({"web": {"results": hits}} if hits else {}))

    web.answers["/brave"], url = brave, web.publish("/article", ARTICLE)
    provider = turn_on("brave", key="secret")
    assert found(school, essay()) == [("An article", url)]
    web.answers["/brave"] = (302, {"Location": f"http://127.0.0.1:0{web.server_port}/away"}, "")
    with pytest.raises(FetchError):
        queries.ask(provider, "lava", "en")
    assert "/away" in web.paths
    assert {a.path for a in web.asked if a.headers.get("X-Subscription-Token")} == {"/brave"}


def test_openalex_gives_the_open_text_or_else_the_abstract(school, web):
    index = {}
    for place, word in enumerate(ABSTRACT.split()):
        index.setdefault(word, []).append(place)
    closed = {"id": "https://openalex.example/W2", "abstract_inverted_index": index}
    work = {
        "doi": f"https://doi.org/{DOI}",
        "display_name": "On <i>lava</i>",
        "best_oa_location": {"pdf_url": None, "landing_page_url": web.publish("/open", ARTICLE)},
    }
    web.answers["/works"] = as_json({"results": [work, closed]})
    turn_on("openalex", key="secret")
    assert set(found(school, f"{essay()} {ABSTRACT}")) == {
        ("On lava", work["doi"]),
        ("W2", closed["id"]),
    }
    assert web.asked[0].query["api_key"] == "secret"


def test_a_cited_doi_is_read_from_europe_pmc(school, web):
    work = {"source": "MED", "id": "42", "pmcid": "PMC9", "isOpenAccess": "Y", "title": "On lava"}
    web.answers["/search"] = lambda asked: as_json(
        {"resultList": {"result": [work] * (asked.query["query"] == f'DOI:"{DOI}"')}}
    )
    body = f"<sec><p>{excerpt(ARTICLE, 0, 90)}</p><p><italic>{COPIED}</italic></p></sec>"
    web.answers["/PMC9/fullTextXML"] = (200, {}, f"<article><body>{body}</body></article>")
    turn_on("europepmc")
    turn_on("cited")
    assert found(school, f"{essay()} (doi:{DOI}).") == [
        ("On lava", "https://europepmc.org/article/MED/42")
    ]


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("wikipedia", "/en/api.php"),
        ("mediawiki", "/api.php"),
        ("kiwix", "/search"),
        ("searxng", "/search"),
        ("brave", "/brave"),
        ("openalex", "/works"),
        ("europepmc", "/search"),
    ],
)
def test_no_error_reads_as_nothing_found_or_gives_the_key_away(web, name, path):
    provider = turn_on(name, address=web.url, key="secret")
    error = {"error": {"code": "ratelimited", "info": "Slow down"}, "errCode": 404}
    odd = [as_json(body) for body in (error, {}, [], None, {"results": [7]})]
    for web.answers[path] in (*odd, as_json({}, 401), (200, HTML, "<html/>"), (502, {}, "")):
        with pytest.raises(FetchError) as raised:
            queries.ask(provider, "lava ash village", "en")
        assert provider.service.last_error == str(raised.value) != ""
        assert "secret" not in str(raised.value)
