"""E-books: the chapters in reading order, each a web page."""

import posixpath
from urllib.parse import unquote

from plagcheck.english import gettext_noop
from plagcheck.extract import charsets, refusals
from plagcheck.extract.formats import html
from plagcheck.extract.formats.package import Package, descendants
from plagcheck.extract.result import ExtractError
from plagcheck.extract.transcript import Story
from plagcheck.structure import Role

CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"


def read(package: Package, story: Story) -> None:
    root = next(descendants(package.xml(CONTAINER), "rootfile"), None)
    if root is None:
        raise refusals.corrupt()
    index = root.get("full-path", "")
    book = package.xml(index)
    items = {item.get("id"): item for item in descendants(book, "item")}
    locked = _locked_parts(package)
    for entry in descendants(book, "itemref"):
        item = items[entry.get("idref")]
        part = _resolve(index, item.get("href", ""))
        if part in locked:
            raise ExtractError(
                "password_protected",
                gettext_noop("The book is copy-protected. Use a copy that is not."),
            )
        if "html" not in item.get("media-type", "") or not package.is_new(part):
            continue
        if "nav" in item.get("properties", "").split():
            story.open(Role.CONTENTS)
        _write_chapter(package, part, story)
        story.close(Role.CONTENTS)


def _write_chapter(package: Package, part: str, story: Story) -> None:
    def style_sheet(address: str) -> str | None:
        sheet = _resolve(part, address)
        return charsets.decode(package.read(sheet)) if sheet in package else None

    html.write(charsets.decode(package.read(part)), story, style_sheet)


def _locked_parts(package: Package) -> set[str]:
    """Books that are free to read list their fonts here too."""
    listing = package.xml(_ENCRYPTION) if _ENCRYPTION in package else None
    return {unquote(each.get("URI", "")) for each in descendants(listing, "CipherReference")}


def _resolve(base: str, address: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), unquote(address)))
