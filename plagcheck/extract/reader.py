"""Reads a file's text, whatever its name says."""

from plagcheck.english import gettext_noop
from plagcheck.extract import charsets, limits, refusals, sandbox
from plagcheck.extract.result import Extracted
from plagcheck.extract.sniff import sniff

_WIDEST_CHARACTER = 4  # bytes


def extract(data: bytes, name: str = "") -> Extracted:
    """What a reader of the file sees. Raises ExtractError for a file that cannot be checked.

    Plain text is decoded here. Every other format is parsed in a child process, so that a hang
    or a crash is one more ExtractError.
    """
    limits.check_size(len(data))
    kind = sniff(data, name)
    extracted = _plain(data) if kind == "plain" else sandbox.parse(kind, data)
    limits.check_words(extracted.text)
    return extracted


def _plain(data: bytes) -> Extracted:
    limits.check_characters(len(data) // _WIDEST_CHARACTER)
    text = charsets.decode(data).replace("\r\n", "\n").replace("\r", "\n").replace("\0", " ")
    if not text.strip():
        raise refusals.no_text(
            gettext_noop("The file is empty. Check that you saved your work in it.")
        )
    return Extracted(text)
