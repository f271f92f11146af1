"""The open web: two search engines, and the addresses that a paper cites."""

from dataclasses import replace

from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from plagcheck.engine.queries.plan import ANY_WORD
from plagcheck.sources import client
from plagcheck.sources.errors import Unanswered
from plagcheck.sources.providers.base import HITS, Hit, Provider, plain, understanding
from plagcheck.traffic import outbound


class SearXNG(Provider):
    name = "searxng"
    label = _("SearXNG")
    about = _(
        "Searches the open web. Your SearXNG server gets the queries, and passes them to the "
        "engines that it is set to use. The sites that it finds see which pages are read."
    )
    style = ANY_WORD
    fields = {"address": _("Its settings must list json among the search formats.")}
    required = ("address",)

    def search(self, words: str, language: str) -> list[Hit]:
        url = f"{self.address.removesuffix('/search')}/search"
        answer = self.json(url, q=words, format="json")
        with understanding(url):
            hits = [
                Hit(str(each["url"]), plain(each.get("title")), plain(each.get("content")))
                for each in answer["results"]
                if "url" in each
            ]
            silent = [str(name) for name, *_cause in answer.get("unresponsive_engines") or []]
        if silent and not hits:
            message = gettext("These of its engines did not answer: %(engines)s.")
            raise Unanswered(message % {"engines": ", ".join(silent)[:200]})
        return hits

    @property
    def set_by_operator(self) -> bool:
        return bool(settings.SEARXNG_URL)

    @property
    def is_on(self) -> bool:
        return self.set_by_operator or super().is_on

    @property
    def address(self) -> str:
        return str(settings.SEARXNG_URL or super().address).rstrip("/")

    def home(self, url: str) -> client.Home:
        home = super().home(url)
        if not self.set_by_operator:
            return home
        return replace(home, route=replace(home.route, trusted=True))

    def advice(self, refusal: outbound.Reply) -> str:
        return gettext("Add json to search.formats in its settings.") * (refusal.status == 403)


class Brave(Provider):
    name = "brave"
    label = _("Brave Search")
    about = _(
        "Searches the open web, for a fee. Brave Software, in the United States, gets the "
        "queries. The sites that it finds see which pages are read."
    )
    style = ANY_WORD
    fields = {"key": _("From your subscription to the Brave Search API.")}
    required = ("key",)
    default_cap = 500  # some fifteen essays: every query is paid for
    fixed_address = "https://api.search.brave.com/res/v1/web/search"

    def search(self, words: str, language: str) -> list[Hit]:
        options = {"spellcheck": "false", "text_decorations": "false", "result_filter": "web"}
        answer = self.json(self.address, q=words, count=HITS, **options)
        with understanding(self.address):
            if answer["type"] != "search":
                raise ValueError
            return [
                Hit(str(each["url"]), plain(each.get("title")), plain(each.get("description")))
                for each in (answer.get("web") or {"results": []})["results"]
            ]

    def home(self, url: str) -> client.Home:
        headers = {"X-Subscription-Token": self.service.key, "Accept": "application/json"}
        return replace(super().home(url), headers=headers)


class Cited(Provider):
    name = "cited"
    label = _("Cited addresses")
    about = _(
        "Reads the addresses and DOIs that a paper cites, and those that teachers add to the "
        "library. No query is sent. Each site, and doi.org, sees which page is read."
    )
    style = None

    @property
    def set_by_operator(self) -> bool:
        return bool(settings.SEARXNG_URL)

    @property
    def is_on(self) -> bool:
        return self.set_by_operator or super().is_on
