"""Wikipedia and other sites as ZIM files, which `kiwix-serve` searches."""

import re
from dataclasses import replace
from urllib.parse import quote

from django.utils.translation import gettext_lazy as _
from lxml import etree

from plagcheck.sources import client, downloads, xml
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Unreadable
from plagcheck.sources.providers.base import HITS, Hit, Provider, plain, understanding

_DETAIL = re.compile(r"<detail>([^<]*)</detail>")  # its errors are not well-formed XML


class Kiwix(Provider):
    name = "kiwix"
    label = _("Kiwix")
    about = _(
        "Searches a copy of Wikipedia on a Kiwix server. Only that server gets the queries, "
        "so if it is the school's own, no word leaves the school."
    )
    fields = {
        "address": _("Such as http://kiwix.school.example:8080."),
        "book": _("The ZIM file's name without .zim. Leave it empty to search all books."),
    }
    required = ("address",)
    default_cap = 1_000_000

    def search(self, words: str, language: str) -> list[Hit]:
        url = f"{self.address}/search"
        book = {"content": self.service.book} if self.service.book else {}
        reply = self.call(url, pattern=words, format="xml", pageLength=HITS, **book)
        if not reply.ok:
            # The first detail repeats the query.
            cause = _DETAIL.findall(reply.body.decode(errors="replace"))[1:]
            raise Unreadable(" ".join([client.answered(url, reply.status), *map(plain, cause)]))
        with understanding(url):
            [channel] = xml.parse(reply.body).findall("channel")
            return [self._hit(item) for item in channel.findall("item")]

    def read(self, hit: Hit) -> Page:
        """Its robots.txt, if it has one, is for crawlers: the administrator named this server."""
        url, reply = client.get(hit.url, self.home(self.address))
        if not reply.ok:
            raise Unreadable(client.answered(url, reply.status))
        return replace(downloads.from_html(url, reply.body, ""), title=hit.title)

    def home(self, url: str) -> client.Home:
        home = super().home(url)
        return replace(home, paced=not home.route.lists(client.host_of(url)))

    def _hit(self, item: etree._Element) -> Hit:
        # A link is a path, in which older versions leave "?" and "#" as they are.
        path = quote(xml.text(item, "link"), safe="/%:@!$&'()*+,;=")
        title = " – ".join(filter(None, [xml.text(item, "title"), xml.text(item, "book/title")]))
        url = client.resolved(client.origin_of(self.address), f"/{path.lstrip('/')}")
        return Hit(url, title, xml.text(item, "description"))
