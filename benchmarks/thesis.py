"""The check of a thesis against a library, per word, beside that of a tenth of it.

Both are grown from the same real texts as the library, and copy a paragraph every 2,000 words.
"""

import io
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from benchmarks import corpus, database, figures

SHORT, LONG = 10_000, 100_000
COPY_EVERY, COPIED_WORDS = 2000, 80
ROUNDS = 3


def thesis(words: int, own: Iterator[str], sources: Iterator[str]) -> str:
    paragraphs: list[str] = []
    written = copies = 0
    while written < words:
        is_due = written // COPY_EVERY > copies
        paragraph = next(sources).split()[:COPIED_WORDS] if is_due else next(own).split()
        paragraphs.append(" ".join(paragraph))
        written, copies = written + len(paragraph), copies + is_due
    return "\n\n".join(paragraphs)


def seconds_per_word(text: str) -> float:
    """From the stored file to the saved report. The thesis is deleted afterwards."""
    from plagcheck.accounts.models import User
    from plagcheck.courses import enrolment
    from plagcheck.reports import checking, intake, removal

    assignment = enrolment.quick_checks(User.objects.get_or_create(username="student")[0])
    author = enrolment.author_named(assignment.course, "student")
    paper = intake.submit(assignment, author, io.BytesIO(text.encode()), "thesis.txt")
    took = figures.seconds(checking.check, checking.loaded([str(paper.id)]), True)
    removal.delete_submission(paper)
    return took / len(text.split())


def main() -> None:
    args = corpus.parser(__doc__, 10_000).parse_args()
    real = corpus.sample(args.folders)
    grown = corpus.grow(real)
    library = list(islice(grown, args.count))
    with tempfile.TemporaryDirectory() as scratch, database.running(Path(scratch)) as site:
        site.run("import", corpus.write(library, Path(scratch, "library"))).check_returncode()
        sources = iter(library)
        rounds = [
            [seconds_per_word(thesis(words, grown, sources)) for words in (SHORT, LONG)]
            for _ in range(ROUNDS)
        ]
    short, long = map(min, zip(*rounds, strict=True))
    figures.show(f"{SHORT:,} words, per word", 1e6 * short, "µs")
    figures.show(f"{LONG:,} words, per word", 1e6 * long, "µs")
    figures.at_most("Ratio", long / short, 1)


if __name__ == "__main__":
    main()
