"""What shingles can be made of: a text's words, its characters, or a web page's tags."""

from collections.abc import Iterable, Iterator
from enum import StrEnum

import numpy as np

from plagcheck.engine.arrays import Hashes, scramble
from plagcheck.engine.text.folding import GAP, fold
from plagcheck.engine.text.shingles import SHINGLE_WORDS
from plagcheck.engine.text.tokens import word_hashes_of_each


class Unit(StrEnum):
    WORDS = "words"
    CHARACTERS = "characters"
    TAGS = "tags"


# Shorter shingles forgive more edits, and make strangers more alike.
USUAL_SIZES = {Unit.WORDS: SHINGLE_WORDS, Unit.CHARACTERS: 9, Unit.TAGS: 3}

_IN_EVERY_PAGE = "html head body"
_IN_RUNNING_TEXT = "a abbr b br cite code em font i mark q s small span strong sub sup tt u var wbr"
_NOT_OF_THE_TEMPLATE = frozenset(f"{_IN_EVERY_PAGE} {_IN_RUNNING_TEXT}".split())


def unit_hashes(texts: Iterable[str], unit: Unit) -> Iterator[Hashes]:
    """For each text, a hash per unit in the text's order. For tags, a text is a page's HTML."""
    if unit == Unit.CHARACTERS:
        return map(_character_hashes, texts)
    return word_hashes_of_each(map(_tags_as_words, texts) if unit == Unit.TAGS else texts)


def _character_hashes(text: str) -> Hashes:
    """Folded letters, with one gap between words."""
    letters, _ = fold(text)
    inside = letters != GAP
    follows_letter = np.roll(inside, 1)
    follows_letter[:1] = False
    kept = letters[inside | follows_letter]
    if len(kept) and kept[-1] == GAP:
        kept = kept[:-1]
    return scramble(kept.astype(np.uint64))


def _tags_as_words(html: str) -> str:
    from lxml import etree  # only this unit needs it

    parser = etree.HTMLPullParser(("start", "end"), encoding="utf-8", huge_tree=True)
    parser.feed(html.encode(errors="replace") + b"<html>")  # so that even no text is a page
    parser.close()
    tags = ((event, str(getattr(element, "tag", ""))) for event, element in parser.read_events())
    return " ".join(
        event + "".join(filter(str.isalnum, tag))
        for event, tag in tags
        if tag not in _NOT_OF_THE_TEMPLATE
    )
