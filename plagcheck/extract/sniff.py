"""Tells a file's format from its content, cheaply and without parsing it."""

import re

from plagcheck.extract import charsets, refusals, zips

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PHOTO = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|BM.{4}\0{4}", re.DOTALL
)
_UNSUPPORTED = re.compile(
    rb"(?P<picture>\0.{3}ftyp(?:hei|mif1|avif))"
    rb"|(?P<archive>Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|.{257}ustar(?:\0|  \0))"
    rb"|(?P<shortcut>L\0\0\0\x01\x14\x02|book\0{4}mark|\[InternetShortcut\])"
    rb'|(?P<google>\{[^}]{0,999}"(?:doc_id|resource_id)"\s*:)'
    rb"|(?P<other>%!PS|\xffWPC|\x7fELF|MZ.\0|\xdb\xa5.\0|bplist0)",
    re.DOTALL,
)
_PROLOGUE = r"\s*+(?:(?:<\?xml[^>]*+>|<!--.*?-->)\s*+)*+"
_PAGE = re.compile(
    _PROLOGUE + r"<(?:!doctype\s+html|html|head|body|meta|title)[\s>]", re.IGNORECASE | re.DOTALL
)
_BLOCK = re.compile(
    _PROLOGUE + r"<(p|div|h[1-6]|table|ul|ol|article|section|main|style)[\s>].*</\1>",
    re.IGNORECASE | re.DOTALL,
)
_TAG = re.compile(r"</[a-zA-Z][a-zA-Z0-9]*>|<(?:p|br|P|BR)[ />]")
_XML = re.compile(r"\s*<(?:\?xml|svg)\s")
_WEB_ARCHIVE = re.compile(
    r"(?:[\w-]+:.*\n(?:[ \t].*\n)*+){0,20}content-type:\s*multipart/related", re.IGNORECASE
)
_LATEX = re.compile(r"(?:\s*+%.*+)*+\s*+(?=\\)(?s:.*?)\\document(?:class|style)\s*[\[{%]")
_NOTEBOOK = re.compile(r'\s*\{\s*"(?:cells|metadata|nbformat\w*|worksheets)"\s*:')
_NOTEBOOK_KEY = re.compile(r'"(?:cell_type|nbformat)"\s*:')
_MARKDOWN_SIGNS = [
    re.compile(sign, re.MULTILINE)
    for sign in (r"^#{1,6} \S", r"\]\([^\s)]{1,500}\)", r"\*\*\w[^*\n]{0,200}\*\*", r"^```")
]
_FEWEST_SIGNS = 2  # plain text has any one of them by chance


def sniff(data: bytes, name: str = "") -> str:
    """The module that reads the file, or "plain". Raises ExtractError if there is none."""
    if data.startswith(zips.SIGNATURES):
        return "zipped"
    if data.startswith(_COMPOUND_FILE):
        return "doc"
    start = data[:1024].lstrip(b"\xef\xbb\xbf \t\r\n\0")
    if start.startswith(b"{\\rtf"):
        return "rtf"
    # Mail and web servers leave a few bytes before a PDF, but an essay may speak of one too.
    if start.startswith(b"%PDF-") or (b"%PDF-" in start and b"startxref" in data[-2048:]):
        return "pdf"
    if _PHOTO.match(data):
        return "photo"
    if known := _UNSUPPORTED.match(data):
        raise refusals.unsupported(str(known.lastgroup))
    if not charsets.is_text(data):
        raise refusals.unsupported()
    return _kind_of_text(charsets.opening(data), name.lower().rpartition(".")[2])


def _kind_of_text(text: str, suffix: str) -> str:
    """Any text is valid Markdown and nearly any is valid HTML, so the name breaks ties."""
    if _PAGE.match(text):
        return "html"
    if _LATEX.match(text) or (suffix in ("tex", "latex") and "\\" in text):
        return "latex"
    if _NOTEBOOK.match(text) and _NOTEBOOK_KEY.search(text):
        return "notebook"
    if suffix in ("md", "markdown"):
        return "markdown"
    if suffix in ("html", "htm", "xhtml") and _TAG.search(text):
        return "html"
    if text.rstrip().endswith(">") and _BLOCK.match(text):
        return "html"
    if _WEB_ARCHIVE.match(text):
        return "mhtml"
    if _XML.match(text):
        raise refusals.unsupported()
    if (
        suffix != "txt"
        and sum(bool(sign.search(text)) for sign in _MARKDOWN_SIGNS) >= _FEWEST_SIGNS
    ):
        return "markdown"
    return "plain"
