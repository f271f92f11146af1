"""A page from the web without its menus, banners and footers. `extract.web` says what is sent."""

import json
import warnings

from selectolax.lexbor import LexborHTMLParser

from plagcheck.extract.formats import html
from plagcheck.extract.transcript import Story

with warnings.catch_warnings(action="ignore"):  # about its own HTTP client, which is not used
    import trafilatura

# With a wiki's note marks and edit links, which would break up its sentences.
_NEVER_TEXT = "script, style, noscript, template, svg, sup.reference, sup.mw-ref, .mw-editsection"
_FURNITURE = "nav, select, button, [role=navigation]"
_BLOCKS = "p, div, li, dd, dt, td, th, h1, h2, h3, h4, h5, h6, br, blockquote, pre, figcaption"
_BREAK = "\u2029"


def read(data: bytes, story: Story) -> None:
    header, _, body = data.partition(b"\n")
    options = json.loads(header)
    page = LexborHTMLParser(html.decoded(body, options["charset"]).replace("\0", " "))
    story.transcript.notify(
        "about_page",
        "",
        title=_meta(page, "citation_title") or _title(page),
        full_text=_meta(page, "citation_pdf_url"),
    )
    _remove(page, _NEVER_TEXT)
    main = "" if options["whole"] else _main_text(page)
    for paragraph in main.splitlines() or _all_text(page).split(_BREAK):
        story.add(paragraph)
        story.end_paragraph()


def _main_text(page: LexborHTMLParser) -> str:
    return trafilatura.extract(page.html, favor_recall=True, fast=True) or ""


def _all_text(page: LexborHTMLParser) -> str:
    _remove(page, _FURNITURE)
    for block in page.css(_BLOCKS):
        block.insert_before(_BREAK)
        block.insert_after(_BREAK)
    return page.body.text() if page.body else ""


def _remove(page: LexborHTMLParser, selector: str) -> None:
    for node in reversed(page.css(selector)):  # inner ones first
        node.decompose()


def _title(page: LexborHTMLParser) -> str:
    title = page.css_first("title") or page.css_first("h1")
    return " ".join(title.text().split()) if title else ""


def _meta(page: LexborHTMLParser, name: str) -> str:
    found = page.css_first(f'meta[name="{name}"]')
    return (found.attributes.get("content") or "").strip() if found else ""
