"""Papers that are checked together get the reports that they would get one by one."""

import random

import pytest

from plagcheck.courses import enrolment
from plagcheck.courses.models import Submission
from plagcheck.reports import authors, groups, matching, removal
from tests.support.prose import excerpt, prose

BOOK, ESSAY, OTHER = prose("book"), prose("essay", 200), prose("other", 200)


def shuffled(text):
    words = text.split()
    random.Random(1).shuffle(words)
    return " ".join(words)


# Each is its author, its text, and whether it is kept as a source.
CLASS = [
    ("Ana Ruiz", f"{excerpt(ESSAY, 0, 120)} {prose(1, 40)}", True),
    ("Ben Holt", f"{prose(2, 60)} {excerpt(ESSAY, 30, 90)} {excerpt(BOOK, 0, 60)}", True),
    ("Cy Marsh", "Too short.", True),
    ("Ana Ruiz", ESSAY, True),
    ("Di Tern", f"{prose(3, 90)} As Ana Ruiz says, “{excerpt(ESSAY, 150, 45)}”", True),
    ("Ed Lamb", shuffled(OTHER), True),
    ("Flo Reed", OTHER, True),
    ("Gus Oke", f"{excerpt(OTHER, 60, 60)} {prose(4, 60)}", False),
]


def outcome(paper, numbers):
    if paper.error_code:
        return paper.error_code
    report = paper.report
    matches = {numbers.get(m.source_id): (m.score, m.passages) for m in paper.matches.all()}
    return report.score, report.later_score, report.near_duplicate, report.notices, matches


def outcomes(school, students, one_by_one):
    ids = []
    for name, text, store in CLASS:
        ids.append(school.submit(text, students[name], store=store).id)
        if one_by_one:
            school.settle()
    school.settle()
    papers = [Submission.objects.get(id=id) for id in ids]
    numbers = {paper.document_id: number for number, paper in enumerate(papers)}
    return [outcome(paper, numbers) for paper in papers]


def test_a_class_gets_the_same_reports_together_and_one_by_one(school):
    students = {name: school.student(name) for name in {name for name, *_ in CLASS}}
    school.add_source(BOOK)
    school.settle()
    together = outcomes(school, students, one_by_one=False)
    for paper in Submission.objects.all():
        removal.delete_submission(paper)
    assert outcomes(school, students, one_by_one=True) == together
    assert together[2] == "too_short" and together[1][0] > 50


def during_the_next_check(monkeypatch, change):
    match_all, changes = matching.match_all, [change]

    def interrupted(*args):
        found = match_all(*args)
        if changes:
            changes.pop()()
        return found

    monkeypatch.setattr(matching, "match_all", interrupted)


def test_a_paper_that_is_deleted_during_its_batch_leaves_the_others_their_reports(
    school, monkeypatch
):
    doomed, *others = (school.submit(text) for text in (ESSAY, ESSAY, OTHER))
    during_the_next_check(monkeypatch, lambda: removal.delete_submission(doomed))
    assert [school.report(paper).score for paper in others] == [0, 0]


@pytest.mark.parametrize("change", ["joins the group", "is given the draft"])
def test_a_draft_that_becomes_a_groups_own_during_its_check_is_not_scored(
    school, monkeypatch, change
):
    ana = school.student("Ana")
    joins = change == "joins the group"
    group = enrolment.author_named(school.course, "group:1", "Herons", [] if joins else [ana])
    draft = school.submit(ESSAY, ana if joins else "unknown")
    school.settle()
    joint = school.submit(ESSAY, group.key)

    def make_it_their_own():
        if joins:
            groups.save(group, group.name, [ana])
        else:
            authors.reassign([draft], enrolment.author_for(school.course, ana))

    during_the_next_check(monkeypatch, make_it_their_own)
    assert [school.report(paper).score for paper in (joint, draft)] == [0, 0]
