"""What a paper and its author are called. Blind marking is decided here and nowhere else."""

import hashlib
import re

from django.db.models import Case, CharField, F, QuerySet, Value, When
from django.db.models.functions import MD5, Cast, Coalesce, Concat, Left, NullIf, Upper
from django.utils.translation import gettext as _

from plagcheck.courses import mentions
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission

CODE_LENGTH = 6  # short enough to say aloud; two of 200 students share one in 0.1% of classes

# Only known endings survive blind marking: the "ending" of "essay.smith" is a name.
_ENDING = re.compile(
    r"\.(docx?|pdf|odt|rtf|pptx|html?|md|tex|ipynb|epub|txt|pages|zip)\Z", re.IGNORECASE
)


def is_masked(viewer: Viewer, submission: Submission) -> bool:
    """Blind marking hides the author from everyone else, administrators included."""
    return submission.assignment.blind and not viewer.wrote(submission)


def pseudonym(submission: Submission) -> str:
    """The same for all of an author's versions, and unrelated between assignments."""
    seed = f"{submission.assignment.blind_salt}{submission.assignment_id}{submission.author_id}"
    code = hashlib.md5(seed.encode(), usedforsecurity=False).hexdigest()[:CODE_LENGTH]
    return f"{_('Student')} {code.upper()}"


def author_label(viewer: Viewer, submission: Submission) -> str:
    if not viewer.sight(submission):
        return _("Another student")
    return pseudonym(submission) if is_masked(viewer, submission) else str(submission.author)


def file_label(viewer: Viewer, submission: Submission) -> str:
    """Also the name to download the file under."""
    if viewer.sight(submission) and not is_masked(viewer, submission):
        return submission.document.filename
    ending = _ENDING.search(submission.document.filename)
    return author_label(viewer, submission) + (ending[0].lower() if ending else "")


def shown_text(viewer: Viewer, submission: Submission) -> str:
    authors = [submission.author] if is_masked(viewer, submission) else []
    return mentions.masked(submission.document.text, authors)


def with_labels(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """Adds `author_text` and `file_text`, as a reviewer sees them.

    Search and sort by these, never by the names beneath: which rows a search returns, and in
    what order, would give the names away.
    """
    parts = ("assignment__blind_salt", "assignment_id", "author_id")
    seed = Concat(*(Cast(part, CharField()) for part in parts))
    masked = Concat(Value(f"{_('Student')} "), Upper(Left(MD5(seed), CODE_LENGTH)))
    named = Coalesce(NullIf("author__name", Value("")), "author__key")
    return submissions.annotate(
        author_text=Case(When(assignment__blind=True, then=masked), default=named),
        file_text=Case(
            When(assignment__blind=True, then=Value("")), default=F("document__filename")
        ),
    )
