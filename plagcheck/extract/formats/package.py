"""A document that is a zip of XML parts, and the means to read such XML by local names.

Namespaces are ignored throughout, since "strict" Office files use others for the same elements.
"""

import contextlib
import io
import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from plagcheck.english import gettext_noop
from plagcheck.extract import limits, refusals, zips
from plagcheck.extract.result import ExtractError

Element = etree._Element

# `huge_tree` only lets a long paragraph through to our own limits: entities are never expanded.
_PARSER = etree.XMLParser(
    resolve_entities=False,
    no_network=True,
    load_dtd=False,
    huge_tree=True,
    remove_comments=True,
    remove_pis=True,
)
_OUT_OF_MEMORY, _TOO_DEEP = 2, 114  # libxml2's error codes


class Link(NamedTuple):
    kind: str
    target: str


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zips.open_zip(io.BytesIO(data))
        limits.check_unpacked(sum(member.file_size for member in self._zip.infolist()))
        self.names = self._zip.namelist()
        self._members = {_key(member.filename): member for member in self._zip.infolist()}
        self._links: dict[str, dict[str, Link]] = {}
        self._unpacked = 0
        self._met: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._members

    def read(self, part: str) -> bytes:
        if part not in self:
            raise refusals.corrupt()
        member = self._members[_key(part)]
        self._unpacked += member.file_size
        if self._unpacked > limits.MAX_MARKUP_BYTES:
            what = gettext_noop("The document's text unpacks to more than %d MB.")
            raise limits.too_large(what % (limits.MAX_MARKUP_BYTES >> 20))
        return zips.read_member(self._zip, member)

    def read_picture(self, part: str) -> bytes:
        """Empty if it is damaged or past all measure, which is no reason to refuse the text."""
        member = self._members[_key(part)]
        with contextlib.suppress(ExtractError):
            limits.check_size(member.file_size)
            return zips.read_member(self._zip, member)
        return b""

    def is_new(self, part: str) -> bool:
        """True the first time that it is asked of a part."""
        is_new = _key(part) not in self._met
        self._met.add(_key(part))
        return is_new

    def xml(self, part: str) -> Element:
        try:
            root = etree.fromstring(self.read(part).lstrip(b" \t\r\n"), _PARSER)
        except etree.XMLSyntaxError as error:
            exhausted = getattr(error, "code", None) in (_OUT_OF_MEMORY, _TOO_DEEP)
            raise (limits.too_complex() if exhausted else refusals.corrupt()) from error
        # No word processor writes entities, and their text would go missing without a word.
        if next(root.iter(etree.Entity), None) is not None:
            raise refusals.corrupt()
        return root

    def links(self, part: str) -> dict[str, Link]:
        """A part's relationships by id, leaving out those that lead outside the file."""
        if part not in self._links:
            folder, file = posixpath.split(part)
            listing = posixpath.join(folder, "_rels", f"{file}.rels")
            self._links[part] = {
                link.get("Id", ""): Link(
                    link.get("Type", "").rpartition("/")[2],
                    posixpath.normpath(
                        posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
                    ).lstrip("/"),
                )
                for link in (self.xml(listing) if listing in self else ())
                if link.get("TargetMode") != "External"
            }
        return self._links[part]

    def linked(self, part: str, kind: str) -> str | None:
        targets = (link.target for link in self.links(part).values() if link.kind == kind)
        return next((target for target in targets if target in self), None)

    def linked_xml(self, part: str, kind: str) -> Element | None:
        target = self.linked(part, kind)
        return self.xml(target) if target else None

    def target(self, part: str, element: Element, by: str = "id") -> str | None:
        """The part that an element's `r:id` leads to."""
        for key, value in element.items():
            if str(key).endswith(f"relationships}}{by}") and value in self.links(part):
                target = self.links(part)[str(value)].target
                return target if target in self else None
        return None


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


@lru_cache(maxsize=4096)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def name(element: Element) -> str:
    return _local(element.tag)


def attribute(element: Element | None, wanted: str = "val") -> str | None:
    for key, value in element.items() if element is not None else ():
        if _local(key) == wanted:
            return str(value)
    return None


def number(element: Element | None, wanted: str = "val", default: int = 0) -> int:
    value = attribute(element, wanted) or ""
    return int(value) if re.fullmatch(r"-?\d{1,10}", value) else default


def children(element: Element | None, wanted: str) -> Iterator[Element]:
    return iter(()) if element is None else element.iterchildren(f"{{*}}{wanted}")


def child(element: Element | None, *path: str) -> Element | None:
    for step in path:
        element = next(children(element, step), None)
    return element


def descendants(element: Element | None, *wanted: str) -> Iterator[Element]:
    return iter(()) if element is None else element.iter(*(f"{{*}}{tag}" for tag in wanted))


def holds(element: Element | None, *wanted: str) -> bool:
    return next(descendants(element, *wanted), None) is not None
