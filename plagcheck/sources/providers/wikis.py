"""Wikipedia, and any other MediaWiki, through the Action API."""

from dataclasses import replace
from typing import Any, ClassVar
from urllib.parse import quote

from django.utils.translation import gettext_lazy as _

from plagcheck.sources import client, downloads
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Unavailable, Unreadable
from plagcheck.sources.providers.base import HITS, Hit, Provider, plain, understanding

# Where wordfreq's code for a language is not that of its Wikipedia.
_EDITIONS = {"nb": "no", "fil": "tl"}
_GONE = ("missingtitle", "nosuchpageid", "permissiondenied")


class MediaWiki(Provider):
    name = "mediawiki"
    label = _("Another MediaWiki")
    about = _("Searches a wiki such as Wikibooks or the school's own. That wiki gets the queries.")
    fields = {"address": _("Its API, such as https://en.wikibooks.org/w/api.php.")}
    required: ClassVar[tuple[str, ...]] = ("address",)

    def search(self, words: str, language: str) -> list[Hit]:
        api = self._api(language)
        found = {"list": "search", "srsearch": words, "srwhat": "text", "srlimit": HITS}
        answer = self._ask(api, action="query", meta="siteinfo", srprop="snippet", **found)
        with understanding(api):
            site = answer["query"]["general"]
            pattern = site["server"] + site["articlepath"]
            return [
                Hit(
                    client.resolved(api, pattern.replace("$1", _in_address(page["title"]))),
                    f"{page['title']} – {site['sitename']}",
                    plain(page.get("snippet")),
                    f"{language} {int(page['pageid'])}",
                )
                for page in answer["query"]["search"]
            ]

    def read(self, hit: Hit) -> Page:
        language, page_id = hit.ref.split()
        api = self._api(language)
        answer = self._ask(api, action="parse", pageid=page_id, prop="text", disablelimitreport=1)
        with understanding(api):
            markup = f"<html><body><main>{answer['parse']['text']}</main></body></html>"
        page = downloads.from_html(hit.url, markup.encode(errors="replace"))
        return replace(page, title=hit.title)

    def _api(self, language: str) -> str:
        return self.address if self.address.endswith(".php") else f"{self.address}/api.php"

    def _ask(self, api: str, **parameters: object) -> Any:
        answer = self.json(api, format="json", formatversion=2, **parameters)
        with understanding(api):
            if error := answer.get("error"):  # it comes with the status 200
                kind = Unreadable if error["code"] in _GONE else Unavailable
                raise kind(f"{client.host_of(api)}: {plain(error.get('info'))[:300]}")
        return answer


class Wikipedia(MediaWiki):
    name = "wikipedia"
    label = _("Wikipedia")
    about = _(
        "Searches Wikipedia in each paper's language. It is free and needs no key. "
        "The Wikimedia Foundation, in the United States, gets the queries."
    )
    fields = {}
    required = ()
    fixed_address = "https://{edition}.wikipedia.org/w/api.php"

    def _api(self, language: str) -> str:
        return self.address.format(edition=_EDITIONS.get(language, language))


def _in_address(title: str) -> str:
    return quote(title.replace(" ", "_"), safe=";@$!*(),/~:")
