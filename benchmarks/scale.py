"""What a larger store does to a check and to a band query, and what its index weighs.

Both stores hold essays grown from the real ones, in courses of a hundred. The essays that are
checked against them are real, and took no part in the growing.
"""

import io
import statistics
import tempfile
import uuid
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from django.db import connection

from benchmarks import corpus, database, figures
from plagcheck.cli import pool, schema
from plagcheck.cli.progress import Progress

SMALL, LARGE = "small", "plagcheck"  # the databases
COURSE_SIZE = 100
PROBES = 200
TURN = 25  # checks on one store before it is the other's turn
QUERIES = 2000


def use(name: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = name


def sql(statement: str, *parameters: object) -> list[tuple]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters or None)
        return cursor.fetchall() if cursor.description else []


def new_assignment():
    from plagcheck.courses.models import Course

    return Course.objects.create(name="Course").assignments.create(name="Essay")


def store_course(texts: list[str]) -> int:
    from plagcheck.corpus import bulk
    from plagcheck.corpus.models import Status
    from plagcheck.courses.models import Author, Submission, paper_scope

    assignment = new_assignment()
    read = bulk.prepare([(text.encode(), "essay.txt") for text in texts])
    papers = [paper for paper in read if isinstance(paper, bulk.Prepared)]
    for paper in papers:
        paper.document.scope = paper_scope(assignment, True)
    authors = Author.objects.bulk_create(
        Author(course=assignment.course, key=uuid.uuid4().hex) for _ in papers
    )
    Submission.objects.bulk_create(
        Submission(assignment=assignment, author=author, document=document, status=Status.DONE)
        for author, document in zip(authors, bulk.store(papers), strict=True)
    )
    return len(texts)


def store(texts: Iterator[str], count: int) -> None:
    connection.close()
    courses = (list(islice(texts, COURSE_SIZE)) for _ in range(count // COURSE_SIZE))
    with Progress("essays", count) as progress:
        for stored in pool.in_parallel(store_course, courses, pool.cores()):
            progress.advance(stored)
    sql("VACUUM ANALYZE")  # as autovacuum would have done by then


def build(real: list[str], count: int) -> None:
    if sql("SELECT 1 FROM pg_database WHERE datname = %s", SMALL):
        return
    texts = corpus.grow(real)
    store(texts, count // 10)
    sql(f"CREATE DATABASE {SMALL} TEMPLATE {LARGE}")
    store(texts, count - count // 10)
    sql("CHECKPOINT")
    use(SMALL)  # this process caches texts by id, so the stores must not give out the same ones
    sql("SELECT setval('corpus_document_id_seq', 1000000000)")


def index_size(label: str) -> None:
    from plagcheck.corpus.bands import TABLES

    [(words, essays)] = sql("SELECT sum(words), count(*) FROM corpus_document")
    sizes = {
        table.__name__: sql(
            "SELECT sum(pg_total_relation_size(oid))::float FROM pg_class"
            " WHERE relkind = 'r' AND starts_with(relname, %s)",
            table._meta.db_table,
        )[0][0]
        for table in TABLES
    }
    figures.at_most(f"Index at {label}, per word", sum(sizes.values()) / words, 25, "bytes")
    for name, size in sizes.items():
        figures.show(f"  {name}", size / words, "bytes")
    [(whole,)] = sql("SELECT pg_database_size(current_database())")
    figures.show("  the whole database, per word", whole / words, "bytes")
    figures.show("  words per essay", words / essays)


def band_query(label: str) -> None:
    from plagcheck.corpus import twins
    from plagcheck.corpus.models import Document

    times = defaultdict(list)
    chosen = Document.objects.order_by("public_id").values_list("id", "signature")[:QUERIES]
    for number, signature in list(chosen):
        slots = np.frombuffer(signature, "<u4")
        times["band"].append(figures.seconds(twins.sharing_bands, slots))
        times["key"].append(
            figures.seconds(sql, "SELECT * FROM corpus_document WHERE id = %s", number)
        )
    band, key = (statistics.median(spent) for spent in times.values())
    figures.show(f"Document-band query among {label}, median", 1000 * band, "ms")
    figures.show("  fetch by primary key, median", 1000 * key, "ms")
    figures.at_most("  ratio", band / key, 3)


def time_check(text: str) -> float:
    """From the stored file to the saved report. Leaves the store as it was."""
    from plagcheck.courses import enrolment
    from plagcheck.jobs.models import Job
    from plagcheck.reports import intake, removal
    from plagcheck.reports.tasks import CHECK

    assignment = new_assignment()
    author = enrolment.author_named(assignment.course, "student")
    submission = intake.submit(assignment, author, io.BytesIO(text.encode()), "essay.txt")
    spent = figures.seconds(CHECK.run, str(submission.id))
    removal.delete_submission(submission)
    Job.objects.all().delete()
    return spent


def checks(probes: list[str], labels: dict[str, str]) -> None:
    times = defaultdict(list)
    for first in range(0, len(probes), TURN):
        for name in labels:
            use(name)
            time_check(probes[first - 1])  # a new connection is slow at first
            times[name] += map(time_check, probes[first : first + TURN])
    for name, label in labels.items():
        figures.show(f"Check among {label}, median", 1000 * statistics.median(times[name]), "ms")
        figures.show("  mean", 1000 * statistics.mean(times[name]), "ms")
    for average in (statistics.median, statistics.mean):
        ratio = average(times[LARGE]) / average(times[SMALL])
        figures.at_most(f"Ratio of the {average.__name__}s", ratio, 1.5)


def main() -> None:
    parser = corpus.parser(__doc__, 100_000)
    parser.add_argument("--keep", type=Path, help="a folder for the stores, to build or to reuse")
    args = parser.parse_args()
    real = corpus.sample(args.folders)
    with tempfile.TemporaryDirectory() as scratch, database.running(args.keep or Path(scratch)):
        build(real[PROBES:], args.count)
        labels = {}
        for name in (SMALL, LARGE):
            use(name)
            schema.upgrade()
            labels[name] = f"{sql('SELECT count(*) FROM corpus_document')[0][0]:,}"
            index_size(labels[name])
            band_query(labels[name])
        checks(real[:PROBES], labels)


if __name__ == "__main__":
    main()
