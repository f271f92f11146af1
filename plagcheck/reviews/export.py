"""An inbox as a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.courses.naming import author_label, file_label
from plagcheck.reviews import cautions

COLUMNS = [
    "id",
    "course",
    "assignment",
    "author",
    "file",
    "version",
    "handed_in",
    "late",
    "status",
    "error",
    "similarity",
    "words",
    "flags",
    "decision",
    "note",
    "decided_by",
    "decided_at",
    "cautions",
    "from_later_papers",
]

# A spreadsheet may split at any of these separators, whatever the quoting says.
_FORMULA = re.compile(r"""(^|[,;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")


def csv_lines(viewer: Viewer, rows: QuerySet[Submission]) -> Iterator[str]:
    """`rows` come from `inbox.select`."""
    yield "\ufeff" + _line(COLUMNS)  # without the mark, Excel misreads UTF-8
    for paper in rows.iterator(500):
        yield _line([as_text(str(cell)) for cell in _cells(viewer, paper)])


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return _FORMULA.sub(r"\1'", cell)


def _cells(viewer: Viewer, paper: Submission) -> list[object]:
    report, decision = getattr(paper, "report", None), getattr(paper, "decision", None)
    return [
        paper.id,
        paper.assignment.course,
        paper.assignment,
        author_label(viewer, paper),
        file_label(viewer, paper),
        paper.version,
        _time(paper.created_at),
        "yes" if paper.is_late else "no",
        paper.status,
        paper.error_code,
        *(
            [report.score, report.words, " ".join(flag["code"] for flag in report.flags)]
            if report
            else [""] * 3
        ),
        *(
            [decision.verdict, decision.note, decision.reviewer, _time(decision.decided_at)]
            if decision
            else [""] * 4
        ),
        " ".join(cautions.codes(paper)),
        report.later_score if report else "",
    ]


def _time(moment: datetime) -> str:
    return timezone.localtime(moment).isoformat(timespec="seconds")


def _line(cells: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()
