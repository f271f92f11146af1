"""Accepting many files at once, loose or in zips. A file that is refused holds up no other."""

import hashlib
import io
import random
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from django.db import transaction
from django.utils import timezone

from plagcheck.accounts.models import User
from plagcheck.corpus import originals
from plagcheck.corpus.models import Status
from plagcheck.corpus.portions import portions
from plagcheck.courses import enrolment
from plagcheck.courses.export_names import Origin, attribute
from plagcheck.courses.models import Assignment, Author, Submission
from plagcheck.extract import ExtractError, archive
from plagcheck.extract.limits import check_size
from plagcheck.jobs.queue import Priority
from plagcheck.reports import intake

Upload = tuple[IO[bytes], str]
"""A file and its name."""
PORTION_BYTES = 2**22  # of files that are stored together, and so are in memory at once


@dataclass(slots=True)
class Outcome:
    submissions: list[Submission] = field(default_factory=list)
    sources: int = 0
    known: int = 0
    """Files that were there already."""
    refused: list[tuple[str, ExtractError]] = field(default_factory=list)


class _Spooled(NamedTuple):
    path: str
    offset: int
    size: int
    sha256: str


_New = tuple[intake.Paper, _Spooled]


@transaction.atomic
def submit_all(
    assignment: Assignment,
    uploads: Sequence[Upload],
    by: User,
    *,
    author: Author | None = None,
    store: bool = True,
) -> Outcome:
    """Papers that a teacher collected. Without `author`, each one's is read from its name."""
    outcome = Outcome()
    # Two uploads of one zip take turns, so that the second finds the first one's papers.
    Assignment.objects.select_for_update(no_key=True).get(id=assignment.id)
    with tempfile.TemporaryFile() as spool:
        files = [_spooled(spool, file, path) for file, path in _unpack(uploads, outcome)]
        papers = list(zip(attribute([file.path for file in files]), files, strict=True))
        # A zip is in the alphabet's order, which would give names away under blind marking.
        random.shuffle(papers)
        # Behind a waiting student's upload, and in turn with the refreshes that these cause.
        priority = Priority.UPLOAD if len(papers) == 1 else Priority.REFRESH
        new = _new_papers(assignment, papers, author)
        for some in portions(new, lambda paper: paper[1].size, PORTION_BYTES):
            loaded = [paper._replace(file=_loaded(spool, file)) for paper, file in some]
            outcome.submissions += intake.submit_all(assignment, loaded, store, by, priority)
        outcome.known = len(papers) - len(outcome.submissions)
    # One time for all: the upload says nothing of who wrote first.
    made = Submission.objects.filter(id__in=[paper.id for paper in outcome.submissions])
    made.update(created_at=timezone.now(), collected=True)
    return outcome


def add_sources(uploads: Sequence[Upload], by: User) -> Outcome:
    """Each is stored by itself, so the workers start while the rest are unpacked."""
    outcome = Outcome()
    for file, path in _unpack(uploads, outcome):
        _, new = intake.add_source(file, path.rpartition("/")[2], added_by=by)
        outcome.sources += new
        outcome.known += not new
    return outcome


def _unpack(uploads: Sequence[Upload], outcome: Outcome) -> Iterator[Upload]:
    for file, name in uploads:
        try:
            file.seek(0)
            if not archive.is_bundle(file):
                check_size(file.seek(0, io.SEEK_END))
                yield file, name
                continue
            for entry in archive.entries(file):
                if entry.error:
                    outcome.refused.append((entry.path, entry.error))
                else:
                    yield io.BytesIO(entry.data), entry.path
        except ExtractError as error:
            outcome.refused.append((name, error))


def _spooled(spool: IO[bytes], file: IO[bytes], path: str) -> _Spooled:
    offset = spool.tell()
    file.seek(0)
    shutil.copyfileobj(file, spool)
    return _Spooled(path, offset, spool.tell() - offset, originals.checksum(file))


def _loaded(spool: IO[bytes], file: _Spooled) -> IO[bytes]:
    spool.seek(file.offset)
    return io.BytesIO(spool.read(file.size))


def _new_papers(
    assignment: Assignment, papers: Sequence[tuple[Origin, _Spooled]], author: Author | None
) -> Iterator[_New]:
    """Those that are not there yet, with their authors held and their files still to be read."""
    fields = ("author", "origin", "part", "status", "document__sha256", "document__filename")
    stored = list(assignment.submissions.order_by("created_at").values_list(*fields, named=True))
    sound = [row for row in stored if row.status != Status.FAILED]
    sent = Counter(author or origin.key for origin, _ in papers)
    if author:
        enrolment.vouch_for(author)
        writers = [enrolment.hold(author)] * len(papers)
    else:
        if not assignment.course.personal:
            papers = _unrepeated(papers, {(row.origin, row.document__sha256) for row in sound})
        origins = [origin for origin, _ in papers]
        writers = _authors(assignment, origins, {row.origin for row in stored})
    there = {(row.author, row.document__sha256) for row in sound}
    parts = {(row.author, row.document__filename): row.part for row in stored}
    for writer, (origin, file) in zip(writers, papers, strict=True):
        if (writer.id, file.sha256) not in there:
            there.add((writer.id, file.sha256))
            # A file replaces one of its own name, as in `enrolment.part_for`.
            name = originals.printable(origin.filename)
            several = sent[author or origin.key] > 1
            part = parts.setdefault((writer.id, name), name if several else "")
            key = _key(origin.key) if origin.guessed and not author else ""
            yield intake.Paper(writer, io.BytesIO(), origin.filename, part, key), file


def _unrepeated(
    papers: Sequence[tuple[Origin, _Spooled]], known: set[tuple[str, str]]
) -> list[tuple[Origin, _Spooled]]:
    """So that a class's zip can be uploaded again when the late papers have come in.

    One file alone with a known name and content may be a second student's copy of "essay.docx".
    """
    again = {file: origin for origin, file in papers if (_key(origin.key), file.sha256) in known}
    repeated = {file for file, origin in again.items() if len(again) > 1 or not origin.guessed}
    return [(origin, file) for origin, file in papers if file not in repeated]


def _authors(assignment: Assignment, origins: Sequence[Origin], used: set[str]) -> list[Author]:
    """`used` are the keys that the assignment's papers came with."""
    course = assignment.course

    def key_of(origin: Origin) -> str | None:
        if origin.guessed or course.personal:
            return None
        # Papers that were stored under Moodle's name alone keep getting their versions.
        if origin.participant and _key(origin.key) not in used:
            return _key(f"{origin.key}:{assignment.id}:{origin.participant}")
        return _key(origin.key)

    keyed = [(key_of(origin), origin.author) for origin in origins]
    known = enrolment.authors_named(course, {key: name for key, name in keyed if key})
    unknown = [name for key, name in keyed if not key]
    guessed = iter(enrolment.new_authors(course, unknown, guessed=True))
    return [known[key] if key else next(guessed) for key, _ in keyed]


def _key(origin: str) -> str:
    # Hashed, because a key that was cut to fit its column could be another author's.
    digest = hashlib.sha256(origin.encode(errors="replace")).hexdigest()
    return f"{enrolment.UPLOAD_PREFIX}{digest[:32]}"
