"""Reads what was downloaded from the web. Like an upload, it is parsed in the child process."""

import json
from dataclasses import dataclass, replace

from plagcheck.extract import limits, sandbox
from plagcheck.extract.reader import extract
from plagcheck.extract.result import Extracted


@dataclass(frozen=True, slots=True)
class WebText:
    extracted: Extracted
    title: str = ""
    full_text: str = ""
    """The address of the PDF that a publisher's or a repository's page is about."""


def read_page(data: bytes, charset: str = "", whole: bool = False) -> WebText:
    """The main text, or with `whole` all but the menus. Raises ExtractError."""
    options = json.dumps({"charset": charset, "whole": whole}).encode()
    extracted = sandbox.parse("web_page", b"\n".join([options, data]))
    limits.check_words(extracted.text)
    about = extracted.notices[0]
    return WebText(replace(extracted, notices=[]), about["title"], about["full_text"])


def read_article(data: bytes) -> WebText:
    """From JATS."""
    extracted = sandbox.parse("jats", data)
    limits.check_words(extracted.text)
    return WebText(extracted)


def read_file(data: bytes) -> WebText:
    return WebText(extract(data))
