"""Changing an assignment's settings, with its reports following."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from plagcheck.corpus import documents
from plagcheck.corpus.models import LIBRARY, NO_SOURCE, Status
from plagcheck.courses.models import Assignment, Submission, paper_scope
from plagcheck.reports import affected, quick_checks
from plagcheck.reports.tasks import ADD_SOURCE, REFRESH, refresh_assignment

SCORING_SETTINGS = {
    "template_text",
    "exclude_quotations",
    "exclude_bibliography",
    "exclude_reworded",
    "min_words",
    "excluded_sites",
}


@transaction.atomic
def update_assignment(assignment: Assignment, **fields: Any) -> set[str]:
    """Save `fields`, on `assignment` too, and return the names of those that changed."""
    stored = Assignment.objects.select_for_update(no_key=True).get(id=assignment.id)
    changed = {name for name, value in fields.items() if getattr(stored, name) != value}
    for name, value in fields.items():
        setattr(assignment, name, value)
    assignment.save(update_fields=changed)
    if "store_papers" in changed:
        _move(assignment.submissions.filter(store=True), paper_scope(assignment, store=True))
        drafts = assignment.submissions.filter(store=False, draft=True)
        _move(drafts, paper_scope(assignment, store=False, draft=True))
    if changed & SCORING_SETTINGS:
        refresh_assignment(assignment.id)
    if "quick_check_matches" in changed:
        checks = quick_checks.of_class(assignment).exclude(status=Status.FAILED)
        REFRESH.enqueue(checks.values_list("id", flat=True))
    return changed


@transaction.atomic
def set_stored(submission: Submission, store: bool, draft: bool = False) -> None:
    """Change whether one paper may be a source for others. A draft is, within its assignment."""
    submission.store, submission.draft = store, draft
    paper = Submission.objects.filter(id=submission.id)
    if paper.exclude(store=store, draft=draft).update(store=store, draft=draft):
        _move(paper, paper_scope(submission.assignment, store, draft))


def _move(papers: QuerySet[Submission], scope: int) -> None:
    moved = [paper.document for paper in papers.select_related("document").defer("document__text")]
    for document in moved:
        documents.move(document, scope)
    if scope < LIBRARY:
        REFRESH.enqueue({id for document in moved for id in affected.relying_on(document)})
    if scope != NO_SOURCE:
        indexed = papers.filter(document__status=Status.DONE)
        ADD_SOURCE.enqueue(indexed.values_list("document__public_id", flat=True))
