"""Splits RTF into groups, control words and text."""

import re
from collections.abc import Iterator

Token = tuple[str, int | None, bytes]
"""A control word (or `{`, `}`, or "" for text), its number, and the bytes of text or of `bin`."""

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2})++)|\\(.)|([{}])|([^\\{}]+)",
    re.DOTALL,
)


def tokens(data: bytes) -> Iterator[Token]:
    position = 0
    while found := _TOKEN.match(data, position):
        position = found.end()
        word, number, escaped, symbol, brace, text = found.groups()
        if word == b"bin":
            start, position = position, position + max(int(number or 0), 0)
            yield "bin", None, data[start:position]
        elif word:
            yield word.decode(), int(number) if number else None, b""
        elif escaped:
            yield "", None, bytes.fromhex(escaped.replace(b"\\'", b"").decode())
        elif brace:
            yield brace.decode(), None, b""
        elif symbol is None:
            if text := text.translate(None, b"\r\n"):
                yield "", None, text
        elif symbol in b"\\{}":
            yield "", None, symbol
        else:
            yield "par" if symbol in b"\r\n" else symbol.decode("latin-1"), None, b""


def rest_of_group(stream: Iterator[Token]) -> Iterator[Token]:
    """Takes the tokens up to and including the `}` that closes the present group."""
    depth = 1
    for token in stream:
        depth += (token[0] == "{") - (token[0] == "}")
        if not depth:
            return
        yield token
