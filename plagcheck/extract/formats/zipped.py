"""Tells the formats that are stored as a zip apart."""

import io

from plagcheck.extract import archive, refusals, zips
from plagcheck.extract.formats import docx, epub, odt, pptx
from plagcheck.extract.formats.package import Package, name
from plagcheck.extract.result import ExtractError
from plagcheck.extract.transcript import Story

_USUAL_MAIN_PARTS = ("word/document.xml", "ppt/presentation.xml", "xl/workbook.xml")


def read(data: bytes, story: Story) -> None:
    package = Package(data)
    if zips.is_iwork(package.names):
        raise refusals.unsupported("iwork")
    main = package.linked("", "officeDocument") or next(
        (part for part in _USUAL_MAIN_PARTS if part in package), None
    )
    if main:
        _read_office(package, main, story)
    elif epub.CONTAINER in package and "content.xml" not in package:
        epub.read(package, story)
    elif "content.xml" in package or "encrypted-package" in package:
        odt.read(package, story)
    elif not zips.is_document(package.names):
        raise _refusal_of_bundle(data)
    elif any(part.startswith(("word/", "ppt/")) for part in package.names) or _lost(package):
        raise refusals.corrupt()
    else:
        raise refusals.unsupported()


def _read_office(package: Package, main: str, story: Story) -> None:
    if main.startswith("xl/"):
        raise refusals.unsupported("spreadsheet")
    root = package.xml(main)
    if name(root) == "document":
        docx.read(package, main, root, story)
    elif name(root) == "presentation":
        pptx.read(package, main, root, story)
    else:
        raise refusals.unsupported()


def _lost(package: Package) -> bool:
    """Whether the file names a main part that it does not hold."""
    if "mimetype" in package:
        return b"opendocument.text" in package.read("mimetype")
    return any(link.kind == "officeDocument" for link in package.links("").values())


def _refusal_of_bundle(data: bytes) -> ExtractError:
    """A zip is no essay, but one that is past a limit or has a password is told that first."""
    for entry in archive.entries(io.BytesIO(data)):
        if entry.error:
            return entry.error
    return refusals.unsupported("archive")
