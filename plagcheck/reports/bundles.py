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
from plagcheck.courses import enrolment
from plagcheck.courses.export_names import Origin, attribute
from plagcheck.courses.models import Assignment, Author, Submission
from plagcheck.extract import ExtractError, archive
from plagcheck.extract.limits import check_size
from plagcheck.jobs.queue import Priority
from plagcheck.reports import intake

Upload = tuple[IO[bytes], str]
"""A file and its name."""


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
        if author:
            enrolment.vouch_for(author)
        sent = Counter(author or origin.key for origin, _ in papers)
        repeated = set() if author else _repeated(assignment, papers)
        for origin, spooled in papers:
            spool.seek(spooled.offset)
            file = io.BytesIO(spool.read(spooled.size))
            writer = None if spooled in repeated else author or _author(assignment, origin)
            if writer is None or _is_there(writer, assignment, spooled):
                outcome.known += 1
                continue
            several = sent[author or origin.key] > 1
            paper = intake.submit(
                assignment,
                writer,
                file,
                origin.filename,
                store=store,
                part=enrolment.part_for(assignment, writer, origin.filename, several),
                origin=_key(origin.key) if origin.guessed and not author else "",
                submitted_by=by,
                priority=priority,
            )
            outcome.submissions.append(paper)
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


def _is_there(author: Author, assignment: Assignment, file: _Spooled) -> bool:
    papers = assignment.submissions.filter(author=author).exclude(status=Status.FAILED)
    return papers.filter(document__sha256=file.sha256).exists()


def _repeated(assignment: Assignment, papers: Sequence[tuple[Origin, _Spooled]]) -> set[_Spooled]:
    """So that a class's zip can be uploaded again when the late papers have come in.

    One file alone with a known name and content may be a second student's copy of "essay.docx".
    """
    if assignment.course.personal:
        return set()
    stored = assignment.submissions.exclude(status=Status.FAILED)
    known = set(stored.values_list("origin", "document__sha256"))
    again = {file: origin for origin, file in papers if (_key(origin.key), file.sha256) in known}
    return {file for file, origin in again.items() if len(again) > 1 or not origin.guessed}


def _author(assignment: Assignment, origin: Origin) -> Author:
    course = assignment.course
    if origin.guessed or course.personal:
        return enrolment.new_author(course, origin.author, guessed=True)
    key = _key(origin.key)
    # Papers that were stored under Moodle's name alone keep getting their versions.
    if origin.participant and not assignment.submissions.filter(origin=key).exists():
        key = _key(f"{origin.key}:{assignment.id}:{origin.participant}")
    return enrolment.author_named(course, key, origin.author)


def _key(origin: str) -> str:
    # Hashed, because a key that was cut to fit its column could be another author's.
    digest = hashlib.sha256(origin.encode(errors="replace")).hexdigest()
    return f"{enrolment.UPLOAD_PREFIX}{digest[:32]}"
