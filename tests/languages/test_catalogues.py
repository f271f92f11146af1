"""Every marked string has its translations. `make messages` lists those that are missing."""

import re

import polib
import pytest
from django.conf import settings

from tests.languages import catalogues

PAPERS = {"msgid": "%(n)s paper", "msgid_plural": "%(n)s papers"}


@pytest.fixture(scope="module")
def marked():
    return catalogues.marked()


def test_every_offered_language_has_a_catalogue():
    assert sorted(dict(settings.LANGUAGES)) == sorted(["en", *catalogues.LANGUAGES])


def test_strings_are_found_in_pages_mail_and_the_readers_of_files(marked):
    assert marked.find("Skip to the content") and marked.find("Choose a new plagcheck password")
    assert marked.find("The file is larger than %d MB.")


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_no_string_is_missing_fuzzy_or_mismatched(marked, language):
    assert list(catalogues.faults(catalogues.catalogue(language), marked)) == []


@pytest.mark.parametrize("language", catalogues.LANGUAGES)
def test_no_translation_accuses_or_could_end_an_attribute(language):
    for entry in catalogues.catalogue(language):
        for text in (entry.msgstr, *entry.msgstr_plural.values()):
            assert not re.search("plagi|انتحال|سرقة", text, re.I), entry.msgid
            assert text.count('"') <= entry.msgid.count('"'), entry.msgid


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        ({"msgid": "Save"}, "missing"),
        ({"msgid": "Save", "msgstr": "Speichern", "flags": ["fuzzy"]}, "fuzzy"),
        ({"msgid": "By %(name)s", "msgstr": "Von %(Name)s"}, "placeholders"),
        ({"msgid": "%(n)s%% more", "msgstr": "%(n)s % mehr"}, "placeholders"),
        ({"msgid": "<b>{at}</b>", "msgstr": "{at}"}, "placeholders"),
        ({**PAPERS, "msgstr_plural": {0: "eine Arbeit", 1: ""}}, "missing"),
        ({**PAPERS, "msgstr_plural": {0: "%(n)s Arbeit"}}, "plural forms"),
        ({**PAPERS, "msgstr_plural": {0: "eine Arbeit", 1: "Arbeiten"}}, "placeholders"),
    ],
)
def test_each_kind_of_fault_is_found(entry, fault):
    german = catalogues.catalogue("de")
    german[:] = [polib.POEntry(**entry)]
    assert list(catalogues.faults(german, list(german))) == [(fault, entry["msgid"])]
