"""Messages that were stored in English are read in the reader's language."""

import re

import pytest
from django.utils import translation

from plagcheck.extract import limits, refusals
from plagcheck.operations.stored_messages import translated
from tests.languages import catalogues

_PLACEHOLDER = re.compile(r"%(?:\((\w+)\))?(?:\.\d+)?[sd]")


def german(message):
    with translation.override("de"):
        return translated(message)


def test_english_stays_as_it_was_stored():
    assert translated(refusals.corrupt().message) == refusals.corrupt().message


def test_each_sentence_is_translated_and_numbers_are_grouped_the_readers_way():
    assert german(
        limits.too_large("The file has 12,345 pages, and the limit is 2,000.").message
    ) == (
        "Die Datei hat 12.345 Seiten; erlaubt sind 2.000. "
        "Teilen Sie die Datei auf und geben Sie die Teile ab."
    )


@pytest.mark.parametrize(
    ("stored", "read"),
    [
        (
            "41% of this essay stands in quotation marks.",
            "41\xa0% dieser Arbeit stehen in Anführungszeichen.",
        ),
        (
            "What is on pages 2, 5–9 could not be read, and was not checked.",
            "Der Inhalt der Seiten 2, 5–9 war nicht lesbar und wurde nicht geprüft.",
        ),
        (
            "Cited addresses: a.example answered 503. Kiwix: No complete answer came in time.",
            "Zitierte Adressen: a.example antwortete mit 503. "
            "Kiwix: Es kam nicht rechtzeitig eine vollständige Antwort.",
        ),
        (
            "Brave Search gave no answer to 1 query. 2 pages that may be sources could not be "
            "read. http://a.example/1 (It has no text); http://b.example (b.example answered 404)",
            "Brave Search hat auf 1 Anfrage nicht geantwortet. 2 Seiten, die Quellen sein könnten, "
            "waren nicht lesbar. http://a.example/1 (Es ist kein Text enthalten); "
            "http://b.example (b.example antwortete mit 404)",
        ),
        (
            "The file could not be fetched. lms.example could not be reached: Connection refused.",
            "Die Datei konnte nicht abgerufen werden. "
            "lms.example war nicht erreichbar: Connection refused.",
        ),
        ("100% of {this} is %(unknown)s.", "100% of {this} is %(unknown)s."),
    ],
)
def test_old_joined_nested_and_unknown_messages(stored, read):
    assert german(stored) == read


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_any_sentence_reads_as_if_it_had_been_translated_at_once(language):
    sentences = [
        entry.msgid
        for entry in catalogues.catalogue(language)
        if entry.msgid.endswith(".") and len(entry.msgid.split()) > 2 and not entry.msgid_plural
    ]
    with translation.override(language):
        for english in sentences:
            names = _PLACEHOLDER.findall(english)
            values = 7 if "" in names else {name: 7 + n for n, name in enumerate(names)}
            assert translated(english % values) == translation.gettext(english) % values
