"""The web addresses and DOIs that an essay cites."""

import re
from urllib.parse import quote, unquote

DOI_RESOLVER = "https://doi.org/"

_PART = r"""[^\s<>"“”«»\u3000-\u303f\uff01-\uff65]"""
# A typesetter breaks a long address after one of these marks, and what follows is seldom a word.
_WRAPPED = rf"(?:(?<=[/_=?&%-])\n(?={_PART}*[/_=?&%.-]\w){_PART}+)*"
_CITED = re.compile(
    rf"(?P<url>(?:https?://|(?<![\w@./])www\.){_PART}+{_WRAPPED})"
    rf"|(?P<doi>(?<![\w.])10\.\d{{4,9}}/{_PART}+)",
    re.IGNORECASE,
)
_RESOLVED = re.compile(r"https?://(?:dx\.|www\.)?doi\.org/(.+)", re.IGNORECASE)
_OPENING = {")": "(", "]": "[", "}": "{"}
_LONGEST = 2000


def cited_addresses(text: str) -> list[str]:
    """In the essay's order, each once. A DOI becomes its resolver's address."""
    addresses = []
    for found in _CITED.finditer(text):
        for cited in re.split(r"\n(?=https?:|www\.)", found[0][:_LONGEST]):
            addresses.append(_address(_trimmed(cited.replace("\n", ""))))
    return list(dict.fromkeys(addresses))


def _trimmed(cited: str) -> str:
    """Without the sentence's punctuation. A bracket stays if the address itself opened it."""
    while True:
        cited = cited.rstrip(".,;:!?'’*")
        last = cited[-1:]
        if last not in _OPENING or cited.count(_OPENING[last]) >= cited.count(last):
            return cited
        cited = cited[:-1]


def _address(cited: str) -> str:
    if resolved := _RESOLVED.match(cited):
        cited = unquote(resolved[1])
    if cited.startswith("10."):
        return DOI_RESOLVER + quote(cited, safe="/():;")
    url = cited.partition("#")[0]
    return f"https://{url}" if url.lower().startswith("www.") else url
