"""What every provider is: words in, hits out, and the text of a hit."""

import html
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from plagcheck.engine.queries.plan import EVERY_WORD, Style
from plagcheck.sources import client, downloads
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Unanswered, Unavailable, Unreadable
from plagcheck.sources.models import Service
from plagcheck.traffic import outbound

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# Only the first page of results is asked for, and this many of it: more finds a looser copy now
# and then, and many more pages that are merely on the subject.
HITS = 3
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")


@dataclass(frozen=True, slots=True)
class Hit:
    url: str
    """Where a reader finds it."""
    title: str = ""
    snippet: str = ""
    ref: str = ""
    """How the provider gets at its text, if not at `url`."""


class Provider:
    """Its methods raise FetchError. To add one, list it in `PROVIDERS`."""

    name: ClassVar[str]
    label: ClassVar["StrOrPromise"]
    about: ClassVar["StrOrPromise"]
    """What it finds, and what is sent to whom."""
    style: ClassVar[Style | None] = EVERY_WORD
    """None if it takes no queries."""
    fields: ClassVar[Mapping[str, "StrOrPromise"]] = {}
    """The fields of `Service` that it uses, each with its help."""
    required: ClassVar[tuple[str, ...]] = ()
    default_cap: ClassVar[int] = 20_000
    fixed_address: ClassVar[str] = ""

    def __init__(self, service: Service) -> None:
        self.service = service

    def search(self, words: str, language: str) -> list[Hit]:
        """The best first. `language` is an ISO 639 code."""
        raise NotImplementedError

    def read(self, hit: Hit) -> Page:
        return downloads.download(hit.url)

    def look_up(self, doi: str) -> Hit | None:
        """The work with this DOI, if the provider knows of its open text."""
        return None

    @property
    def address(self) -> str:
        return (self.fixed_address or self.service.address).rstrip("/")

    @property
    def is_on(self) -> bool:
        return self.service.agreed_at is not None

    @property
    def set_by_operator(self) -> bool:
        return False

    def home(self, url: str) -> client.Home:
        return client.Home(client.origin_of(url), client.to_services())

    def call(self, url: str, **parameters: object) -> outbound.Reply:
        """An API is there for programs, so robots.txt does not speak of it."""
        query = f"?{urlencode(parameters)}" if parameters else ""
        return client.get(url + query, self.home(url))[1]

    def json(self, url: str, **parameters: object) -> Any:
        reply = self.call(url, **parameters)
        if not reply.ok:
            kind = Unanswered if reply.status == 400 else Unreadable  # it may be this query
            raise kind(f"{client.answered(url, reply.status)} {self.advice(reply)}".strip())
        with understanding(url):
            return reply.json()

    def advice(self, refusal: outbound.Reply) -> str:
        wrong_key = "key" in self.fields and refusal.status in (401, 403, 422)
        return _("Check the API key.") if wrong_key else ""


@contextmanager
def understanding(url: str) -> Iterator[None]:
    """An answer of another shape is a failure, and never an empty result."""
    try:
        yield
    except (outbound.Failure, LookupError, TypeError, AttributeError, ValueError) as error:
        message = _("The answer of %(host)s is not what this service should send.")
        raise Unavailable(message % {"host": client.host_of(url)}) from error


def plain(markup: str | None) -> str:
    """A title or a snippet without the tags that mark the query's words."""
    return " ".join(html.unescape(_TAG.sub("", markup or "")).split())
