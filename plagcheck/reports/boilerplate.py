"""Keeps each assignment's boilerplate current: the text that most of its authors have."""

from collections.abc import Callable, Sequence
from uuid import UUID

import numpy as np
from django.db import transaction
from django.db.models import Count

from plagcheck.corpus.models import Status
from plagcheck.courses.models import Assignment, Submission
from plagcheck.engine.scoring.boilerplate import (
    FEWEST_AUTHORS,
    Common,
    any_common,
    boilerplate,
    phrases_of,
)
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports.models import Boilerplate, Match
from plagcheck.reports.parts import with_boilerplate


def may_have_changed(papers: Sequence[Submission]) -> bool:
    """For papers of one assignment. Spares most checks the reading of their whole class."""
    shared = Match.objects.filter(submission__in=papers, source__submission__isnull=False)
    widely = shared.values("submission").annotate(n=Count("id")).filter(n__gt=FEWEST_AUTHORS // 2)
    return widely.exists() or papers[0].assignment.boilerplate.exists()


def update(assignment_id: UUID, changed: Callable[[UUID], None]) -> None:
    """`changed` is called, in the same transaction, if the reports have to be checked again."""
    found = _find(assignment_id)
    with transaction.atomic():
        if not Assignment.objects.select_for_update(no_key=True).filter(id=assignment_id):
            return
        stored = list(Boilerplate.objects.select_for_update().filter(assignment=assignment_id))
        before = _unscored(stored)
        rows = [_row(assignment_id, common, stored) for common in found]
        for row in rows:
            row.save()
        Boilerplate.objects.filter(id__in=[row.id for row in stored]).delete()
        if _unscored(rows) != before:
            changed(assignment_id)


def _find(assignment_id: UUID) -> list[Common]:
    papers = Submission.objects.filter(assignment=assignment_id, document__status=Status.DONE)
    texts = papers.values_list("author", "document__text").iterator(chunk_size=100)
    if not any_common((author, tokenize(text)) for author, text in texts):
        return []
    loaded = papers.select_related("assignment", "document").order_by("created_at", "id")
    return boilerplate(
        (paper.author_id, with_boilerplate(paper, tokenize(paper.document.text), ()))
        for paper in loaded.iterator(chunk_size=100)
    )


def _row(assignment_id: UUID, common: Common, stored: list[Boilerplate]) -> Boilerplate:
    """The stored row for much the same words, taken off the list, so that a choice holds."""
    phrases, row = phrases_of(common.text), Boilerplate(assignment_id=assignment_id)
    for old in stored:
        theirs = phrases_of(old.text)
        if 2 * np.isin(phrases, theirs).sum() > min(len(phrases), len(theirs)):
            stored.remove(row := old)
            break
    row.text, row.authors = common.text, common.authors
    return row


def _unscored(rows: list[Boilerplate]) -> set[int]:
    return {phrase for row in rows if not row.scored for phrase in phrases_of(row.text).tolist()}
