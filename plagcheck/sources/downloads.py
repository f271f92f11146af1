"""Downloads a page or a file, and has its text read."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from email.message import Message

from django.conf import settings
from django.utils.translation import gettext as _

from plagcheck.extract import Extracted, ExtractError, web
from plagcheck.sources import client, robots
from plagcheck.sources.errors import Unreadable

MOST_HTML_BYTES = 8 * 2**20  # the longest articles of Wikipedia have 3 MB
INTRODUCTION_WORDS = 1500  # a longer page is taken to have the paper's text itself
_HTML = ("text/html", "application/xhtml+xml")
_MEDIA = ("image", "audio", "video", "font")


@dataclass(frozen=True, slots=True)
class Page:
    url: str
    title: str
    extracted: Extracted
    body: bytes = b""
    charset: str | None = None
    """Not None for HTML."""
    full_text: str = ""
    """The address of the PDF that the page is about."""

    def whole(self) -> "Page":
        """With what was taken for no part of its main text, such as answers or side notes."""
        if self.charset is None:
            return self
        with _reading():
            return replace(self, extracted=web.read_page(self.body, self.charset, True).extracted)


def download(url: str) -> Page:
    """For a page that only introduces a paper, that paper if it is open. Raises FetchError."""
    page = _download(url, follows=False)
    if page.full_text and len(page.extracted.text.split()) < INTRODUCTION_WORDS:
        with suppress(Unreadable):
            paper = _download(page.full_text, follows=True)
            if paper.charset is None:  # or it is a paywall's page
                return replace(paper, url=page.url, title=page.title)
    return page


def _download(url: str, follows: bool) -> Page:
    url, reply = client.get(url, admit=_admit, follows=follows)
    if not reply.ok:
        raise Unreadable(client.answered(url, reply.status))
    header = Message()
    header["Content-Type"] = reply.headers.get("Content-Type", "")
    if header.get_content_type() in _HTML and not reply.body.startswith(b"%PDF-"):
        return from_html(url, reply.body, header.get_content_charset(""))
    if header.get_content_maintype() in _MEDIA:
        raise Unreadable(_("It is neither a page nor a document."))
    with _reading():
        return Page(url, "", web.read_file(reply.body).extracted, reply.body)


def from_html(url: str, body: bytes, charset: str = "utf-8") -> Page:
    if len(body) > MOST_HTML_BYTES:
        raise Unreadable(_("It is too large to read."))
    with _reading():
        read = web.read_page(body, charset)
    full_text = client.resolved(url, read.full_text) if read.full_text else ""
    return Page(url, read.title, read.extracted, body, charset, full_text)


def from_jats(url: str, title: str, body: bytes) -> Page:
    with _reading():
        return Page(url, title, web.read_article(body).extracted)


def _admit(url: str) -> timedelta:
    # Or a cited link to a shared report would turn a student's paper into a public source.
    if client.origin_of(url) == settings.PUBLIC_URL:
        raise Unreadable(_("It is a page of this installation."))
    return robots.admit(url)


@contextmanager
def _reading() -> Iterator[None]:
    """A reader's own messages tell a student how to mend an upload."""
    try:
        yield
    except ExtractError as error:
        reasons = {
            "too_large": _("It is too large to read."),
            "no_text": _("It has no text."),
            "password_protected": _("It needs a password."),
        }
        raise Unreadable(reasons.get(error.code, _("Its format cannot be read."))) from error
