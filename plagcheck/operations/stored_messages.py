"""Translates messages that were written in English before anyone read them.

Readers of files and workers know no reader, and store finished English sentences. Each sentence is
recognised by the catalogue's entry that it was made from, so rows of any age are translated without
a migration. What is not recognised, such as another server's answer, stays as it is.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.conf import settings
from django.utils import translation
from django.utils.formats import number_format
from django.utils.translation import gettext_noop

# No longer written, but still in stored rows. When a stored message is reworded, its old words
# come here, so that they stay in the catalogues.
RETIRED = (
    gettext_noop(
        "A source may be the author's own paper: a teacher uploaded one of the two, and they have "
        "the same author's name or are the same file. If it is, a reviewer can exclude it."
    ),
    gettext_noop("The document has a picture the size of a page. Text in it was not checked."),
    gettext_noop("This is a picture. Hand in the document itself, or scan its pages to a PDF."),
    gettext_noop("%(percent)d%% of this essay stands in quotation marks."),
)

_PLACEHOLDER = re.compile(r"%(?:\((?P<name>\w+)\))?(?:\.\d+)?(?P<kind>[sd%])")
_GROUPED_NUMBER = re.compile(r"\d{1,3}(,\d{3})+")
# A sentence may be followed by its cause: "The file could not be fetched. %s"
_SENTENCE = re.compile(r"\.$|[.:] %(\(\w+\))?(\.\d+)?s$")
_START = r"(?:^|(?<=^ )|(?<=[.:] )|(?<=\())"


@dataclass(frozen=True, slots=True)
class _Sentence:
    singular: str
    plural: str
    literal: str
    """Its longest stretch without a placeholder."""
    pattern: str


def translated(message: str) -> str:
    """In the active language."""
    language = translation.get_language()
    if not message or language in (None, settings.LANGUAGE_CODE):
        return message
    # The longest first, since one entry may hold another.
    for sentence in _sentences(language):
        if sentence.literal in message and (found := re.search(sentence.pattern, message)):
            before, after = message[: found.start()], message[found.end() :]
            return translated(before) + _reworded(sentence, found) + translated(after)
    if message.endswith(": ") and (speaker := message[:-2].strip()):
        return message.replace(speaker, translation.gettext(speaker))
    return message


def _reworded(sentence: _Sentence, found: re.Match[str]) -> str:
    values = found.groupdict()
    if sentence.plural:
        count = next((int(value) for value in values.values() if value.isdecimal()), 1)
        text = translation.ngettext(sentence.singular, sentence.plural, count)
    else:
        text = translation.gettext(sentence.singular)
    if not found[0].endswith("."):
        text = text.removesuffix(".")

    def filled(placeholder: re.Match[str]) -> str:
        if placeholder["kind"] == "%":
            return "%"
        value = values.get(placeholder["name"] or "unnamed", "")
        if _GROUPED_NUMBER.fullmatch(value):
            return number_format(int(value.replace(",", "")), force_grouping=True)
        return translated(value)

    return _PLACEHOLDER.sub(filled, text)


@cache
def _sentences(language: str) -> list[_Sentence]:
    import polib  # here, since a school that reads English never needs it

    compiled = Path(settings.LOCALE_PATHS[0], language, "LC_MESSAGES", "django.mo")
    entries = polib.mofile(str(compiled)) if compiled.exists() else []
    sentences = [
        _Sentence(entry.msgid, entry.msgid_plural, *_recogniser(english))
        for entry in entries
        for english in (entry.msgid, entry.msgid_plural)
        if english and _SENTENCE.search(english)
        if re.search(r"\w", _PLACEHOLDER.sub("", english))  # placeholders alone would fit anything
    ]
    return sorted(sentences, key=lambda sentence: -len(sentence.literal))


def _recogniser(english: str) -> tuple[str, str]:
    body = english.removesuffix(".")
    literals = _PLACEHOLDER.split(body)[::3]
    pattern, named = re.escape(literals[0]), set()
    for placeholder, literal in zip(_PLACEHOLDER.finditer(body), literals[1:], strict=True):
        name = placeholder["name"] or "unnamed"
        if placeholder["kind"] == "%":
            pattern += "%"
        elif name in named:
            pattern += f"(?P={name})"
        else:
            named.add(name)
            pattern += f"(?P<{name}>{_value(placeholder, english)})"
        pattern += re.escape(literal)
    # In brackets, a sentence has no full stop.
    end = r"(?:\.(?!\S)|(?=\)))" if english.endswith(".") else ""
    return max(literals, key=len), f"{_START}{pattern}{end}"


def _value(placeholder: re.Match[str], english: str) -> str:
    if placeholder["kind"] == "d":
        return r"\d+"
    if placeholder.start() == 0:
        return r"[^\s(](?:(?![.:] )[^(])*?"  # never the end of the sentence before
    return r".*" if placeholder.end() == len(english) else r".+?"
