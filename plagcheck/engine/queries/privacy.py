"""The words that no query may hold. A doubt costs a query one word, so it counts for privacy."""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile

import numpy as np

from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Region
from plagcheck.engine.text.tokens import Tokens, tokenize

PERSONAL_REASONS = ("name_block", "page_header")
# Whether or not it was taken for a name block, what is not prose in these lines may be one.
OPENING_LINES, CLOSING_LINES = 12, 4
SHORT_LINE_WORDS = 6
LONGEST_ROW_WORDS = 25
ROW_CAPITALS = 0.6  # of its words; German prose has a third

# Addresses, and numbers long enough to be a telephone's or a student's.
_IDENTIFIER = re.compile(r"(?<!\S)\S*?(?:@|://|www\.)\S*|\d(?:[ ./-]?\d){4,}")
_FIELDS = re.compile(r"\S\s?[|\t·•]|[:：].*[:：]")
_SENTENCE_END = re.compile(r"[.!?。！？؟।]\W*$")


def private_tokens(essay: Tokens, regions: Iterable[Region], names: Iterable[str]) -> Mask:
    personal = [region for region in regions if region.reason in PERSONAL_REASONS]
    lines = (Region(*line.span(), "") for line in _possible_name_lines(essay))
    named = essay.inside([*personal, *lines])
    # By stem, so that a name is kept back in every case of a language that inflects it.
    stems = np.append(essay.stems[named], tokenize(" ".join(names)).stems)
    identifiers = (Region(*found.span(), "") for found in _IDENTIFIER.finditer(essay.text))
    return np.isin(essay.stems, stems) | essay.inside(identifiers)


def _possible_name_lines(essay: Tokens) -> Iterator[re.Match[str]]:
    def words(line: re.Match[str]) -> float:
        return float(essay.sizes[essay.within(*line.span())].sum())

    def is_row(line: re.Match[str]) -> bool:
        """Such as "Ann Lee, Period 3, Mr Okonjo"."""
        capitals = np.mean([word[0].isupper() or word[0].isdigit() for word in line[0].split()])
        has_fields = bool(capitals >= ROW_CAPITALS or _FIELDS.search(line[0]))
        return has_fields and words(line) <= LONGEST_ROW_WORDS

    def is_label(line: re.Match[str]) -> bool:
        return words(line) <= SHORT_LINE_WORDS or is_row(line)

    lines = list(re.finditer(r"\S.*", essay.text))
    opening, closing = lines[:OPENING_LINES], reversed(lines[-CLOSING_LINES:])
    yield from takewhile(is_label, opening)
    yield from filter(is_row, opening)
    yield from takewhile(lambda end: is_label(end) and not _SENTENCE_END.search(end[0]), closing)
