"""The two outcomes of reading a file."""

from dataclasses import dataclass, field
from typing import Any

from plagcheck.structure import Span


@dataclass(frozen=True, slots=True)
class Extracted:
    text: str
    flags: list[dict[str, Any]] = field(default_factory=list)
    """Signs of tampering, each with a `code` and a `count`."""
    notices: list[dict[str, Any]] = field(default_factory=list)
    """What a reader of the report should know, each with a `code` and a `message`."""
    structure: list[Span] = field(default_factory=list)
    """Empty for plain text, whose layout is told from its shape where it is needed."""


class ExtractError(Exception):
    """A file that cannot be checked. The message tells a student what to do about it."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
