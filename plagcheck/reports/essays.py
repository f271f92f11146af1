"""Submissions with all that their checks read again and again, loaded together."""

from collections.abc import Sequence
from dataclasses import dataclass

from plagcheck.courses.models import Submission
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.text.tokens import Tokens
from plagcheck.reports.authorship import own_documents_of
from plagcheck.reports.parts import parts_of_all


@dataclass(slots=True, eq=False)
class Essay:
    submission: Submission
    parts: Parts
    own: set[int]
    """The ids of the documents that are its author's own."""

    @property
    def tokens(self) -> Tokens:
        return self.parts.essay


def load(submissions: Sequence[Submission], tokens: Sequence[Tokens]) -> list[Essay]:
    columns = submissions, parts_of_all(submissions, tokens), own_documents_of(submissions)
    return [Essay(*row) for row in zip(*columns, strict=True)]
