"""Scholarly papers: the full text where it is open, and otherwise the abstract."""

from dataclasses import replace
from typing import Any
from urllib.parse import quote

from django.utils.translation import gettext_lazy as _

from plagcheck.extract import Extracted
from plagcheck.sources import client, downloads
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Unreadable
from plagcheck.sources.providers.base import HITS, Hit, Provider, plain, understanding


class OpenAlex(Provider):
    name = "openalex"
    label = _("OpenAlex")
    about = _(
        "Searches scholarly papers in all fields. OpenAlex gets the queries and the cited DOIs. "
        "Publishers and repositories see which open papers are read."
    )
    fields = {"key": _("Free with an account at openalex.org.")}
    required = ("key",)
    default_cap = 1000  # what a free key allows
    fixed_address = "https://api.openalex.org"
    _SELECT = "id,doi,display_name,abstract_inverted_index,best_oa_location"

    def search(self, words: str, language: str) -> list[Hit]:
        answer = self.json(f"{self.address}/works", search=words, per_page=HITS, **self._common)
        with understanding(self.address):
            return [self._hit(work) for work in answer["results"]]

    def look_up(self, doi: str) -> Hit | None:
        reply = self.call(f"{self.address}/works/doi:{quote(doi)}", **self._common)
        with understanding(self.address):
            hit = self._hit(reply.json()) if reply.ok else None
        return hit if hit and hit.ref else None

    def read(self, hit: Hit) -> Page:
        try:
            page = downloads.download(hit.ref) if hit.ref else _abstract(hit)
        except Unreadable:
            page = _abstract(hit)
        return replace(page, url=hit.url, title=hit.title)

    @property
    def _common(self) -> dict[str, str]:
        return {"select": self._SELECT, "api_key": self.service.key}

    @staticmethod
    def _hit(work: Any) -> Hit:
        index = work.get("abstract_inverted_index") or {}
        placed = sorted((place, word) for word, places in index.items() for place in places)
        location = work.get("best_oa_location") or {}
        return Hit(
            str(work.get("doi") or work["id"]),
            plain(work.get("display_name")),
            plain(" ".join(word for _place, word in placed)),
            client.resolved("", location.get("pdf_url") or location.get("landing_page_url") or ""),
        )


class EuropePMC(Provider):
    name = "europepmc"
    label = _("Europe PMC")
    about = _(
        "Searches papers in medicine and the life sciences. It is free and needs no key. "
        "EMBL-EBI, in the United Kingdom, gets the queries and the cited DOIs."
    )
    fixed_address = "https://www.ebi.ac.uk/europepmc/webservices/rest"

    def search(self, words: str, language: str) -> list[Hit]:
        options = {"format": "json", "resultType": "core", "pageSize": HITS}
        answer = self.json(f"{self.address}/search", query=words, **options)
        with understanding(self.address):  # an error comes with the status 200, and no list
            return [self._hit(work) for work in answer["resultList"]["result"]]

    def look_up(self, doi: str) -> Hit | None:
        phrase = doi.replace('"', "").replace("\\", "")
        return next((hit for hit in self.search(f'DOI:"{phrase}"', "") if hit.ref), None)

    def read(self, hit: Hit) -> Page:
        if hit.ref and (reply := self.call(f"{self.address}/{quote(hit.ref)}/fullTextXML")).ok:
            return downloads.from_jats(hit.url, hit.title, reply.body)
        return _abstract(hit)

    @staticmethod
    def _hit(work: Any) -> Hit:
        return Hit(
            f"https://europepmc.org/article/{quote(work['source'])}/{quote(work['id'])}",
            plain(work.get("title")),
            plain(work.get("abstractText", "").replace("<h4>", " ").replace("</h4>", " ")),
            str(work.get("pmcid", "")) if work.get("isOpenAccess") == "Y" else "",
        )


def _abstract(hit: Hit) -> Page:
    if not hit.snippet:
        raise Unreadable(_("Neither its text nor its abstract is open."))
    return Page(hit.url, hit.title, Extracted(hit.snippet))
