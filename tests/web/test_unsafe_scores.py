"""A low score that cannot be trusted waits for a decision, and no paper is passed over."""

import random
from functools import partial

import pytest
from playwright.sync_api import expect

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.reports import removal
from plagcheck.reports.assignments import set_stored
from plagcheck.reports.models import Report, Search, Stage
from plagcheck.reviews import actions, cautions, inbox
from tests.support.pages import PHONE, assert_accessible, sign_in_as
from tests.support.prose import excerpt, prose
from tests.support.school import School

ESSAY = prose("essay", 200)


def waiting():
    return set(inbox.waiting(Submission.objects.all()))


def codes(paper):
    return cautions.codes(Submission.objects.get(id=paper.id))


def test_next_is_the_highest_that_waits_after_an_exclusion_has_lowered_a_score(school):
    texts = [prose(n, 120) for n in range(3)]
    source, *_ = [
        school.add_source(excerpt(t, 0, n)) for t, n in zip(texts, (120, 90, 30), strict=True)
    ]
    top, second, _ = [school.submit(text) for text in texts]
    school.settle()
    client = school.client(school.teacher)
    client.post(f"/submissions/{top.id}/exclude", {"sources": source.public_id})
    assert school.report(top).score == 0
    actions.decide(Viewer(school.teacher), top, "cleared")
    assert client.get(f"/submissions/{top.id}/next").url.endswith(str(second.id))


def test_a_plain_zero_is_not_to_review_and_an_unsafe_one_is(school):
    school.add_source(ESSAY)
    words = ESSAY.split()
    random.Random(1).shuffle(words)
    quoted, shuffled = (
        school.submit(text, store=False) for text in (f"“{ESSAY}”", " ".join(words))
    )
    plain, unread, unsearched = (school.submit(prose(n, 30)) for n in range(3))
    school.settle()
    Report.objects.filter(submission=unread).update(notices=[{"code": "unread_pages"}])
    Search.objects.create(submission=unsearched, name="web", stage=Stage.FAILED)
    assert set(Report.objects.values_list("score", flat=True)) == {0}
    assert waiting() == {quoted, shuffled, unread, unsearched}
    assert [codes(paper) for paper in (quoted, shuffled, unread, unsearched, plain)] == [
        ["mostly_excluded", "near_duplicate"],
        ["near_duplicate"],
        ["partly_unread"],
        ["search_failed"],
        [],
    ]


@pytest.mark.parametrize("end", [removal.delete_submission, partial(set_stored, store=False)])
def test_the_warning_of_a_near_duplicate_ends_with_its_twin(school, end):
    words = ESSAY.split()
    random.Random(1).shuffle(words)
    twin, shuffled = school.submit(ESSAY), school.submit(" ".join(words))
    assert school.report(shuffled).sources == []
    assert codes(shuffled) == ["near_duplicate"]
    end(twin)
    school.settle()
    assert codes(shuffled) == []


def test_a_paper_is_warned_of_a_twin_that_is_handed_in_later(school):
    words = ESSAY.split()
    random.Random(1).shuffle(words)
    first = school.submit(" ".join(words))
    school.settle()
    second = school.submit(ESSAY)
    school.settle()
    assert codes(first) == codes(second) == ["near_duplicate"]


def test_an_own_draft_is_no_near_duplicate(school):
    school.submit(ESSAY, "ana")
    school.submit(ESSAY, "ana")
    school.settle()
    assert waiting() == set()


def test_a_score_that_rises_after_a_decision_waits_again(school):
    paper = school.submit(ESSAY)
    school.settle()
    actions.decide(Viewer(school.teacher), paper, "cleared")
    school.add_source(excerpt(ESSAY, 0, 60))
    school.settle()
    assert waiting() == {paper}
    actions.decide(Viewer(school.teacher), paper, "cleared")
    assert waiting() == set()


def test_tick_all_leaves_out_the_unsafe_and_a_failure_keeps_to_its_column(live_server, page):
    school = School()
    school.submit(f"“{ESSAY}”", "quoter")
    school.submit(prose(1, 30), "honest")
    failed = school.submit("Too short.", "failed")
    school.settle()
    sign_in_as(page, live_server.url, school.teacher)
    page.goto(f"{live_server.url}/assignments/{school.assignment.id}")
    page.locator("[data-pick-all]").check()
    expect(page.get_by_role("checkbox", name="honest")).to_be_checked()
    expect(page.get_by_role("checkbox", name="quoter")).not_to_be_checked()
    author = page.get_by_role("columnheader", name="Author")
    before = author.bounding_box()["width"]
    Submission.objects.filter(id=failed.id).update(error_message="A long reason. " * 30)
    page.reload()
    assert author.bounding_box()["width"] == before
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    paper = Submission.objects.get(author__key="honest")
    for path in (f"courses/{school.course.id}/authors", f"authors/{paper.author_id}"):
        page.goto(f"{live_server.url}/{path}")
        assert_accessible(page)
