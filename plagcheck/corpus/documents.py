"""The life of a stored document: read and index it, move it, remove it."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from plagcheck.corpus import bands, originals
from plagcheck.corpus.models import LIBRARY, Document, Status
from plagcheck.corpus.tasks import group_sources
from plagcheck.engine.sketch.fingerprint import Fingerprint, fingerprint, fingerprints
from plagcheck.engine.text.tokens import tokenize
from plagcheck.english import gettext_noop
from plagcheck.extract import Extracted, ExtractError, extract

MIN_WORDS = 20
_READ_FIELDS = ("text", "structure", "words", "flags", "notices", "status", *bands.NOTED_FIELDS)


@dataclass(frozen=True, slots=True)
class Reading:
    """What a file turned out to hold."""

    extracted: Extracted
    words: int
    marks: Fingerprint

    def apply_to(self, document: Document) -> None:
        document.text, document.words = self.extracted.text, self.words
        document.flags, document.notices = self.extracted.flags, self.extracted.notices
        document.structure, document.status = self.extracted.structure, Status.DONE
        bands.note(document, self.marks)


def index(document: Document) -> Document:
    """Read the original and commit its band rows, once. The result is `done` or `failed`."""
    if not document.in_progress:
        return document
    [reading] = read([(originals.read(document), document.filename)])
    if isinstance(reading, ExtractError):
        document.fail(reading.code, reading.message)
        return document
    reading.apply_to(document)
    unchanged = Document.objects.filter(
        id=document.id, scope=document.scope, status__in=[Status.QUEUED, Status.PROCESSING]
    )
    with transaction.atomic():
        if unchanged.update(**{name: getattr(document, name) for name in _READ_FIELDS}):
            bands.copy_rows([document], [reading.marks])
            if document.scope == LIBRARY:
                group_sources([document.id])
            return document
    return index(Document.objects.get(id=document.id))  # it was indexed or moved meanwhile


def read(files: Sequence[tuple[bytes, str]]) -> list[Reading | ExtractError]:
    """For each file, given with its name, what it holds or why it cannot be checked."""
    outcomes: dict[int, Reading | ExtractError] = {}
    texts = {}
    for number, (data, filename) in enumerate(files):
        try:
            extracted = extract(data, filename)
            tokens = tokenize(extracted.text)
            check_length(tokens.words)
            texts[number] = extracted, tokens
        except ExtractError as error:
            outcomes[number] = error
    all_marks = fingerprints([tokens for _, tokens in texts.values()])
    for (number, (extracted, tokens)), marks in zip(texts.items(), all_marks, strict=True):
        outcomes[number] = Reading(extracted, tokens.words, marks)
    return [outcomes[number] for number in range(len(files))]


def check_length(words: int) -> None:
    if words < MIN_WORDS:
        message = gettext_noop(
            "The text is too short to check: it needs %(least)d words and has %(words)d. "
            "Check that this is the right file."
        )
        raise ExtractError("too_short", message % {"least": MIN_WORDS, "words": words})


@transaction.atomic
def move(document: Document, scope: int) -> None:
    document = _lock(document)
    bands.erase(document)
    document.scope = scope
    if document.scheme is not None:
        bands.write(document, fingerprint(tokenize(document.text)))
    document.save()


@transaction.atomic
def remove(document: Document) -> None:
    """Delete the file, text and keys. `reports.removal` also mends the reports that named it."""
    document = _lock(document)
    bands.erase(document)
    document.delete()


def _lock(document: Document) -> Document:
    return Document.objects.select_for_update(no_key=True).get(id=document.id)
