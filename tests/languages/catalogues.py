"""Compares the catalogues with the source. `make messages` runs it to bring them up to date."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

ROOT = Path(__file__).parents[2]
LOCALE = ROOT / "plagcheck" / "locale"
LANGUAGES = sorted(folder.name for folder in LOCALE.iterdir())

_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?(?:\.\d+)?[a-z]|%|\{\w*\}|</?\w[^>]*>")
_COUNT = re.compile(r"%(\(\w+\))?d|%\((n|count|counter)\)s")


def marked():
    """Every string that the source marks, as Django's makemessages finds them."""
    with tempfile.TemporaryDirectory() as folder:
        unmarked = shutil.ignore_patterns("__pycache__", "locale", "migrations", "static", "essays")
        for name in ("plagcheck", "templates"):
            shutil.copytree(ROOT / name, Path(folder, name), ignore=unmarked)
        Path(folder, "locale").mkdir()
        environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        command = [sys.executable, "-m", "django", "makemessages", "--all", "--keep-pot"]
        subprocess.run(command, cwd=folder, env=environment, check=True)
        template = polib.pofile(Path(folder, "locale", "django.pot"))
    for entry in template:
        entry.occurrences = []
    return template


def catalogue(language):
    return polib.pofile(LOCALE / language / "LC_MESSAGES" / "django.po", wrapwidth=0)


def faults(translations, template):
    """Pairs of what is wrong and the English string."""
    forms = int(re.search(r"nplurals=(\d)", translations.metadata["Plural-Forms"])[1])
    entries = {_key(entry): entry for entry in translations if not entry.obsolete}
    for wanted in template:
        entry = entries.pop(_key(wanted), None)
        if entry is None or not all(_texts(entry)):
            yield "missing", wanted.msgid
        elif entry.fuzzy:
            yield "fuzzy", wanted.msgid
        elif entry.msgid_plural and len(entry.msgstr_plural) != forms:
            yield "plural forms", wanted.msgid
        elif not _keeps_placeholders(entry):
            yield "placeholders", wanted.msgid
    for entry in entries.values():
        yield "unused", entry.msgid


def _key(entry):
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def _texts(entry):
    return [text for _, text in sorted(entry.msgstr_plural.items())] or [entry.msgstr]


def _keeps_placeholders(entry):
    """A plural form but the last may put a named count into words, as Arabic does for two."""
    wanted = set(_PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
    optional = {each for each in wanted if "(" in each and _COUNT.fullmatch(each)}
    *others, last = (set(_PLACEHOLDER.findall(text)) for text in _texts(entry))
    return last == wanted and all(wanted - optional <= each <= wanted for each in others)


def update(language, template):
    """Adds the new strings, empty, and drops those that the source no longer has."""
    translations = catalogue(language)
    forms = int(re.search(r"nplurals=(\d)", translations.metadata["Plural-Forms"])[1])
    known = {_key(entry): entry for entry in translations}
    translations.clear()
    for wanted in sorted(template, key=lambda entry: (entry.msgid, entry.msgctxt or "")):
        empty = polib.POEntry(
            msgctxt=wanted.msgctxt,
            msgid=wanted.msgid,
            msgid_plural=wanted.msgid_plural,
            msgstr_plural=dict.fromkeys(range(forms), "") if wanted.msgid_plural else {},
        )
        entry = known.get(_key(wanted), empty)
        entry.comment = wanted.comment
        translations.append(entry)
    translations.save()
    return translations


if __name__ == "__main__":
    source = marked()
    lines = [
        f"{language}: {fault}: {english}"
        for language in LANGUAGES
        for fault, english in faults(update(language, source), source)
    ]
    print("\n".join(lines) or "Every string is translated.")
    sys.exit(bool(lines))
