import gzip
import socket
from datetime import timedelta
from itertools import pairwise

import pytest

from plagcheck.sources import client, downloads, pacing
from plagcheck.sources.errors import Busy, Unavailable, Unreadable
from tests.support.searching import ARTICLE, COPIED
from tests.support.small_web import HTML, as_page

PUBLIC = "93.184.216.34"


@pytest.fixture
def names(web, monkeypatch):
    """Stands in for the name server. A connection to anything but the site fails the test."""
    known, look_up, connect = {}, socket.getaddrinfo, socket.create_connection

    def resolve(host, port, *options, flags=0, **more):
        number = host if flags else known.get(host, host)
        return look_up(number, port, *options, flags=socket.AI_NUMERICHOST, **more)

    def only_to_the_site(address, *options):
        assert address == ("127.0.0.1", web.server_port)
        return connect(address, *options)

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    monkeypatch.setattr(socket, "create_connection", only_to_the_site)
    return known


@pytest.mark.parametrize("host", ["localhost", "[::ffff:127.0.0.1]", "2130706433", "inner.example"])
def test_a_private_host_is_reached_neither_directly_nor_by_a_redirect(web, names, settings, host):
    names["inner.example"], settings.ALLOWED_PRIVATE_HOSTS = "127.0.0.1", [host]
    inner = f"http://{host}:{web.server_port}/inner"
    web.answers["/moved"] = (302, {"Location": inner}, "")
    for url in (inner, f"{web.url}/moved"):
        with pytest.raises(Unreadable, match="PLAGCHECK_PRIVATE_SOURCE_HOSTS"):
            downloads.download(url)
    assert web.paths == ["/robots.txt", "/moved"]


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ((302, {"Location": "/page"}, ""), "too often"),
        ((302, {"Location": "ftp://files.example/a"}, ""), "no web address"),
        ((302, {"Location": "http://[bad"}, ""), "no web address"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(b"a" * 2**21)), "larger than"),
        ((200, {"Content-Type": "image/png"}, b"\x89PNG"), "neither a page"),
        ((200, {"Content-Type": "application/pdf"}, b"%PDF-1.4 torn"), "cannot be read"),
        ((200, HTML, "<script>start()</script>"), "no text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_readable_page_is_refused_with_the_cause(web, monkeypatch, answer, reason):
    monkeypatch.setattr(client, "MOST_BYTES", 2**20)
    web.answers["/page"] = answer
    with pytest.raises(Unreadable, match=reason):
        downloads.download(f"{web.url}/page")


def test_robots_txt_is_read_once_and_obeyed_after_a_redirect_too(web, settings):
    settings.CONTACT = "it@school.example"
    web.answers["/robots.txt"] = (200, {}, "User-agent: plagcheck\nDisallow: /closed")
    web.answers["/moved"] = (301, {"Location": web.publish("/closed", ARTICLE)}, "")
    assert COPIED in downloads.download(web.publish("/open", ARTICLE)).extracted.text
    with pytest.raises(Unreadable, match=r"robots\.txt"):
        downloads.download(f"{web.url}/moved")
    assert web.paths == ["/robots.txt", "/open", "/moved"]
    assert "it@school.example" in web.asked[0].headers["User-Agent"]


def test_a_site_that_cannot_give_its_robots_txt_is_not_read_for_now(web):
    web.answers["/robots.txt"] = (503, {}, "")
    with pytest.raises(Unavailable):
        downloads.download(web.publish("/page", ARTICLE))
    assert web.paths == ["/robots.txt"]


def test_a_crawl_delay_is_kept(web):
    web.answers["/robots.txt"] = (200, {}, "User-agent: *\nCrawl-delay: 100")
    downloads.download(url := web.publish("/page", ARTICLE))
    with pytest.raises(Busy):
        downloads.download(url)


def test_turns_at_a_host_are_spaced_and_hold_up_no_other_host(db, monkeypatch):
    waits, gap = [], timedelta(hours=1)
    monkeypatch.setattr(pacing.time, "sleep", waits.append)
    for _ in range(3):
        pacing.take_turn("one.example", gap, 2 * gap)
    assert [round((later - first) / 3600) for first, later in pairwise(waits)] == [1, 1]
    with pytest.raises(Busy):
        pacing.take_turn("one.example", gap, 2 * gap)
    pacing.take_turn("two.example", gap, timedelta())


def test_a_page_is_decoded_as_its_header_says_and_loses_its_note_marks(web):
    text = "Вулкан извергался три дня<sup class=reference>[1]</sup>, и лава дошла до моря."
    koi8 = {"Content-Type": "text/html; charset=koi8-r"}
    web.answers["/page"] = (200, koi8, f"<p>{text}</p>".encode("koi8-r"))
    read = downloads.download(f"{web.url}/page").extracted.text
    assert read == "Вулкан извергался три дня, и лава дошла до моря."


def test_the_installations_own_pages_are_no_sources(web, settings):
    settings.PUBLIC_URL = web.url
    with pytest.raises(Unreadable, match="this installation"):
        downloads.download(web.publish("/shared/secret", ARTICLE))
    assert web.asked == []


def test_requests_go_through_the_proxy_but_none_for_a_private_host(web, names, monkeypatch):
    for variable in ("HTTP_PROXY", "HTTPS_PROXY"):
        monkeypatch.setenv(variable, web.url.replace("//", "//ann:p%40ss@"))
    names.update({"news.example": PUBLIC, "inner.example": "127.0.0.1"})
    web.answers["http://news.example/page"] = (200, HTML, as_page(ARTICLE))
    assert COPIED in downloads.download("http://news.example/page").extracted.text
    with pytest.raises(Unavailable, match="through the proxy"):
        client.get("https://news.example/")  # this proxy opens no tunnel
    assert web.paths[1:] == ["http://news.example/page", "news.example:443"]
    assert {asked.headers["Proxy-Authorization"] for asked in web.asked} == {"Basic YW5uOnBAc3M="}
    web.asked.clear()
    with pytest.raises(Unreadable, match="not a public address"):
        client.get("http://inner.example/")
    with pytest.raises(Unavailable):
        client.get("http://unknown.example/")
    assert web.asked == []


def test_a_proxy_that_guards_may_be_the_only_one_to_know_a_name(web, names, monkeypatch, settings):
    monkeypatch.setenv("HTTP_PROXY", web.url)
    settings.PROXY_GUARDS = True
    client.get("http://unknown.example/")
    with pytest.raises(Unreadable):
        client.get(f"http://localhost:{web.server_port}/")
    assert web.paths == ["http://unknown.example/"]
