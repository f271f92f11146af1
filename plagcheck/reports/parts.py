"""A submission's parts that are not its answer, under its assignment's settings."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from uuid import UUID

from plagcheck.corpus.models import Document
from plagcheck.courses.models import Submission
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.text.tokens import Tokens, tokenize
from plagcheck.reports.models import Boilerplate
from plagcheck.structure import from_json


def parts_of(submission: Submission, essay: Tokens) -> Parts:
    return parts_of_all([submission], [essay])[0]


def parts_of_all(submissions: Sequence[Submission], essays: Sequence[Tokens]) -> list[Parts]:
    common = _boilerplate({submission.assignment_id for submission in submissions})
    return [
        with_boilerplate(submission, essay, common[submission.assignment_id])
        for submission, essay in zip(submissions, essays, strict=True)
    ]


def parts_of_document(document_id: int) -> Parts | None:
    """None for a paper that has just been deleted."""
    texts = Document.objects.filter(id=document_id).values_list("id", "text")
    essays = {id: tokenize(text) for id, text in texts}
    return next((parts for _, parts in parts_of_each(essays)), None)


def parts_of_each(essays: Mapping[int, Tokens]) -> Iterator[tuple[Submission, Parts]]:
    """`essays` are by document id. A paper that has just been deleted is left out."""
    papers = Submission.objects.filter(document__in=essays).select_related("assignment", "document")
    light = list(papers.defer("document__text", "document__signature"))
    return zip(light, parts_of_all(light, [essays[p.document_id] for p in light]), strict=True)


def with_boilerplate(submission: Submission, essay: Tokens, common: Sequence[Boilerplate]) -> Parts:
    assignment = submission.assignment
    excluding = {
        "quotation": assignment.exclude_quotations,
        "bibliography": assignment.exclude_bibliography,
    }
    return Parts(
        essay,
        from_json(submission.document.structure),
        assignment.template_text,
        scored_anyway=[reason for reason, excluded in excluding.items() if not excluded],
        boilerplate="\n\n".join(row.text for row in common if not row.scored),
        scored_boilerplate="\n\n".join(row.text for row in common if row.scored),
    )


def _boilerplate(assignments: Collection[UUID]) -> defaultdict[UUID, list[Boilerplate]]:
    rows = defaultdict(list)
    for row in Boilerplate.objects.filter(assignment__in=assignments):
        rows[row.assignment_id].append(row)
    return rows
