"""`plagcheck import`. This process finds the files; the others read, sign and store them."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.db import connections, transaction

from plagcheck.cli import files, options, pool
from plagcheck.cli.errors import CommandError
from plagcheck.cli.installation import installation
from plagcheck.cli.progress import Progress
from plagcheck.extract import ExtractError, archive
from plagcheck.extract.archive import Entry
from plagcheck.extract.limits import check_size


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of a batch of files."""

    files: int
    added: int
    skipped: list[str]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH")
    options.add_processes(parser)


def run(args: argparse.Namespace) -> int:
    added = skipped = 0
    paths = list(files.walk(args.paths))
    found = (entry for path in paths for entry in _entries(path))
    batches = pool.batches(found, lambda entry: len(entry.data))
    with installation(), Progress("files", sum(map(_count, paths))) as progress:
        connections.close_all()  # a forked process must not share this one's connection
        for outcome in pool.in_parallel(_import, batches, args.processes, polite=True):
            added += outcome.added
            skipped += len(outcome.skipped)
            for complaint in outcome.skipped:
                progress.warn(f"Skipped {complaint}")
            progress.advance(outcome.files)
    known = progress.done - added - skipped
    print(f"Added {added}, already in the library {known}, skipped {skipped}.", file=sys.stderr)
    return 0 if added or known else 1


def _count(path: Path) -> int:
    """How many files a path holds, roughly: only the time left depends on it."""
    if path.suffix.lower() == ".zip":
        with suppress(OSError, ValueError, BadZipFile), ZipFile(path) as members:
            return sum(not member.is_dir() for member in members.infolist())
    return 1


def _entries(path: Path) -> Iterator[Entry]:
    try:
        if not path.is_file():
            raise ExtractError("unreadable", "It is not an ordinary file.")
        with path.open("rb") as file:
            if archive.is_bundle(file):
                for entry in archive.entries(file):
                    yield Entry(f"{path}/{entry.path}", entry.data, entry.error)
            else:
                check_size(path.stat().st_size)
                yield Entry(str(path), file.read())
    except ExtractError as error:
        yield Entry(str(path), error=error)
    except OSError as error:
        reason = f"The file cannot be opened: {error.strerror}."
        yield Entry(str(path), error=ExtractError("unreadable", reason))


def _import(batch: list[Entry]) -> Outcome:
    from plagcheck.operations.refusals import Refused

    try:
        return _add(batch)
    except Refused as refusal:
        raise CommandError(
            "The database's disk is full. Make room, and run the command again to add the rest."
        ) from refusal


def _add(batch: list[Entry]) -> Outcome:
    from plagcheck.corpus import bulk, documents
    from plagcheck.courses.models import Submission
    from plagcheck.reports.tasks import ADD_SOURCE

    faults = [f"{entry.path}: {entry.error}" for entry in batch if entry.error]
    readable = [(entry, bulk.checksum(entry.data)) for entry in batch if not entry.error]
    known = bulk.in_library([checksum for _, checksum in readable])
    for entry, checksum in readable:
        # An upload of the same bytes may still wait for a worker; it must be searchable too.
        waits = checksum in known and known[checksum].in_progress
        if waits and (fault := documents.index(known[checksum]).error_message):
            faults.append(f"{entry.path}: {fault}")

    new = [entry for entry, checksum in readable if checksum not in known]
    read = bulk.prepare([(entry.data, entry.path.rpartition("/")[2]) for entry in new])
    faults += [
        f"{entry.path}: {result}"
        for entry, result in zip(new, read, strict=True)
        if isinstance(result, ExtractError)
    ]
    with transaction.atomic():
        sources = bulk.add_sources([one for one in read if isinstance(one, bulk.Prepared)])
        if Submission.objects.exists():
            ADD_SOURCE.enqueue(source.public_id for source in sources)
    return Outcome(len(batch), len(sources), faults)
