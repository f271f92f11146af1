"""The life of a stored document: read and index it, move it, remove it."""

from collections.abc import Mapping, Sequence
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
    return index_all([document])[0]


def index_all(documents: Sequence[Document]) -> list[Document]:
    waiting = [document for document in documents if document.in_progress]
    if not waiting:
        return list(documents)
    names = [document.filename for document in waiting]
    readings = read(list(zip(originals.read_all(waiting), names, strict=True)))
    marks = {}
    for document, reading in zip(waiting, readings, strict=True):
        if isinstance(reading, ExtractError):
            document.fail(reading.code, reading.message)
        else:
            reading.apply_to(document)
            marks[document.id] = reading.marks
    missed = set(marks) - _commit([d for d in waiting if d.id in marks], marks)
    # Those were indexed or moved meanwhile.
    return [index(Document.objects.get(id=d.id)) if d.id in missed else d for d in documents]


@transaction.atomic
def _commit(documents: Sequence[Document], marks: Mapping[int, Fingerprint]) -> set[int]:
    """Saves those that are still unread and in their scope, with their band rows."""
    unread = Document.objects.filter(id__in=marks, status__in=[Status.QUEUED, Status.PROCESSING])
    scopes = dict(unread.select_for_update(no_key=True).order_by("id").values_list("id", "scope"))
    unchanged = [document for document in documents if scopes.get(document.id) == document.scope]
    if unchanged:
        # An upsert: `bulk_update` takes far longer to build its query than Postgres to run it.
        Document.objects.bulk_create(
            unchanged, update_conflicts=True, unique_fields=["id"], update_fields=_READ_FIELDS
        )
        bands.copy_rows(unchanged, [marks[document.id] for document in unchanged])
        group_sources([document.id for document in unchanged if document.scope == LIBRARY])
    return {document.id for document in unchanged}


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
