"""Reads a repository's records by OAI-PMH 2.0, in the Dublin Core that every repository offers."""

from dataclasses import dataclass
from datetime import date
from urllib.parse import urlencode, urlsplit

from django.utils.translation import gettext as _
from lxml import etree

from plagcheck.sources import client, xml
from plagcheck.sources.errors import Unavailable, Unreadable

MOST_LINKS = 3
_FILES = (".pdf", ".docx", ".odt", ".doc", ".rtf", ".txt")


class TokenExpired(Unavailable):
    pass


@dataclass(frozen=True, slots=True)
class Record:
    identifier: str
    datestamp: str
    deleted: bool
    title: str
    abstract: str
    links: list[str]


@dataclass(frozen=True, slots=True)
class Batch:
    records: list[Record]
    token: str
    """Asks for the next batch. Empty after the last."""
    day: date
    """By the repository's clock."""


def first_batch(url: str, set_spec: str, since: date | None) -> Batch:
    """`since` is a day, which is the one granularity that every repository must take."""
    chosen = {"metadataPrefix": "oai_dc", "set": set_spec, "from": str(since or "")}
    return _batch(url, {name: value for name, value in chosen.items() if value})


def next_batch(url: str, token: str) -> Batch:
    return _batch(url, {"resumptionToken": token})


def _batch(url: str, arguments: dict[str, str]) -> Batch:
    home = client.Home(client.origin_of(url), client.to_services())
    _url, reply = client.get(f"{url}?{urlencode({'verb': 'ListRecords', **arguments})}", home)
    try:
        root = xml.parse(reply.body)
        day = date.fromisoformat(xml.text(root, "{*}responseDate")[:10])
    except ValueError:
        wrong = _("That address does not speak OAI-PMH.")
        raise Unreadable(wrong if reply.ok else client.answered(url, reply.status)) from None
    for error in root.findall("{*}error"):
        if (code := error.get("code")) != "noRecordsMatch":
            kind = TokenExpired if code == "badResumptionToken" else Unreadable
            raise kind(f"{code}: {error.text or ''}"[:300])
    records = [_record(each) for each in root.findall("{*}ListRecords/{*}record")]
    token = xml.text(root, "{*}ListRecords/{*}resumptionToken")
    return Batch([record for record in records if record.identifier], token, day)


def _record(record: etree._Element) -> Record:
    def field(name: str) -> list[str]:
        return xml.texts(record, f"{{*}}metadata/*/{{*}}{name}")

    # A relation may be any other work, such as one that this one cites.
    own = _addresses(field("identifier"))
    hosts = {client.host_of(url) for url in own}
    related = [url for url in _addresses(field("relation")) if client.host_of(url) in hosts]
    links = sorted(own, key=lambda url: not _is_file(url)) + related
    return Record(
        xml.text(record, "{*}header/{*}identifier"),
        xml.text(record, "{*}header/{*}datestamp"),
        record.find("{*}header[@status='deleted']") is not None,
        " ".join(next(iter(field("title")), "").split()),
        "\n\n".join(field("description")),
        list(dict.fromkeys(links))[:MOST_LINKS],
    )


def _addresses(values: list[str]) -> list[str]:
    return [url for value in values if (url := client.resolved("", value))]


def _is_file(url: str) -> bool:
    return urlsplit(url).path.lower().endswith(_FILES)
