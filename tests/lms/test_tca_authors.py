"""Whose paper is whose under /tca, and who may learn it."""

import importlib

import pytest
from django.apps import apps
from django.utils import timezone

from plagcheck.courses import enrolment
from plagcheck.courses.models import Assignment, Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.tca import uploads
from plagcheck.reports import authors
from plagcheck.reports.assignments import update_assignment
from plagcheck.reports.presentation import present
from plagcheck.reviews import inbox, links
from tests.lms.clients import new_submission
from tests.lms.test_tca import ESSAY, page_of
from tests.support.prose import excerpt, prose


def send(moodle, body, content=ESSAY):
    id = moodle.call("POST", "submissions", body).json()["id"]
    moodle.put(id, content)
    drain()
    return id


def listed():
    return dict(inbox.latest(Submission.objects.all()).values_list("external_id", "version"))


def test_replacing_one_file_in_moodle_leaves_the_other(moodle):
    moodle.send(ESSAY)
    appendix = moodle.send(prose(2, 30), name="appendix.txt")
    replacement = moodle.send(prose(3, 30))
    assert listed() == {replacement: 2, appendix: 1}


@pytest.mark.parametrize("metadata", [{}, {"group": {"id": 7, "type": "FORUM"}}])
def test_unrelated_essays_and_posts_do_not_hide_each_other(moodle, metadata):
    ids = [send(moodle, {"owner": 5, "metadata": metadata}, prose(n, 30)) for n in range(2)]
    assert listed() == dict.fromkeys(ids, 1)


def test_papers_that_an_earlier_release_hid_come_back(moodle):
    ids = [send(moodle, {"owner": 5}) for _ in "ab"] + [moodle.send(ESSAY, name=n) for n in "ab"]
    Submission.objects.update(part="", version=2)
    assert len(listed()) == 2
    importlib.import_module("plagcheck.lms.migrations.0004_tell_files_apart").tell_apart(apps, None)
    assert listed() == dict.fromkeys(ids, 1)


def test_a_paper_that_open_edx_gave_up_on_gets_a_report_and_is_a_source(moodle):
    first, second = (send(moodle, {"owner": user}) for user in (5, 6))
    due_later = moodle.send(ESSAY)
    uploads.REPORT_UNASKED.run("")
    assert moodle.call("GET", f"submissions/{first}/similarity").status_code == 404
    Submission.objects.update(created_at=timezone.now() - uploads.GIVEN_UP)
    drain()
    uploads.REPORT_UNASKED.run("")
    assert [moodle.score(id) for id in (first, second)] == [100, 100]
    assert moodle.call("GET", f"submissions/{due_later}/similarity").status_code == 404


def test_a_paper_that_is_given_away_no_longer_opens_for_the_student_who_sent_it(moodle):
    ids = [moodle.check(ESSAY, name) for name in ("ann", "rita")]
    paper, ritas = (Submission.objects.get(external_id=id) for id in ids)
    sender = paper.author
    group = enrolment.author_named(sender.course, "group:1", "Herons", sender.users.all())
    for author, status in ((ritas.author, 403), (group, 200), (sender, 200)):
        authors.reassign([Submission.objects.get(id=paper.id)], author)
        assert moodle.view(ids[0], "ann").status_code == status


def test_a_paper_still_opens_for_a_student_whose_author_was_merged(moodle):
    ids = [send(moodle, {"owner": user}) for user in (5, 6)]
    authors.merge(*(Submission.objects.get(external_id=id).author for id in ids))
    assert [moodle.view(id, user).status_code for id, user in zip(ids, "56", strict=True)] == [
        200
    ] * 2


def test_an_anonymous_paper_is_unnamed_before_its_own_report_is_opened(moodle):
    moodle.check(prose(2, 30), "annabel", activity="6")
    body = new_submission("annabel")
    body["metadata"]["owners"] = [{"id": "annabel"}]
    moodle.request_report(send(moodle, body))
    copy = moodle.check(ESSAY, "ben", activity="8")
    assert moodle.score(copy) == 100
    assert "Annabel" not in page_of(moodle.view(copy, "tom", "INSTRUCTOR"))


def test_an_anonymous_author_gets_their_name_when_moodle_reveals_it(moodle):
    body = new_submission("u1")
    body["metadata"]["owners"] = [{"id": "u1"}]
    assert "Ann Pupil" in page_of(moodle.view(send(moodle, body), "tom", "INSTRUCTOR"))


@pytest.mark.parametrize("indexed", [(False, False), (False, True), (True, False)])
def test_drafts_are_compared_within_their_assignment_both_ways(moodle, indexed):
    ids = [
        moodle.check(ESSAY, name, index=index) for name, index in zip("ab", indexed, strict=True)
    ]
    assert [moodle.score(id) for id in ids] == [100, 100]
    assert Submission.objects.get(external_id=ids[0]).report.later_score == 100


def test_a_draft_is_no_source_anywhere_else(moodle):
    before = moodle.check(ESSAY, "ben", activity="8", index=False)
    draft = moodle.check(ESSAY, "ann", index=False)
    assert [moodle.score(id) for id in (before, draft)] == [0, 0]
    after = moodle.check(ESSAY, "cat", course="3")
    assert [moodle.score(id) for id in (draft, after)] == [100, 0]
    assert not Submission.objects.get(external_id=after).report.near_duplicate


def test_drafts_follow_the_assignments_setting_and_an_explicit_no(moodle):
    first, second = (moodle.check(ESSAY, name, index=False) for name in "ab")
    update_assignment(Assignment.objects.get(), store_papers=False)
    assert moodle.score(second) == 0
    update_assignment(Assignment.objects.get(), store_papers=True)
    assert moodle.score(second) == 100
    refusal = {"indexing_settings": {"add_to_index": False}}
    moodle.call("PUT", f"submissions/{first}/similarity", refusal)
    assert moodle.score(second) == 0


def test_a_teacher_sees_of_other_papers_what_moodle_permits(moodle):
    moodle.check(f"By Zebedee Pupil. {prose(2, 60)} {ESSAY}", "zebedee")
    id = moodle.check(ESSAY, "ann")
    for named, in_full in ((False, False), (False, True), (True, False), (True, True)):
        permissions = {
            "may_view_match_submission_info": named,
            "may_view_submission_full_source": in_full,
        }
        url = moodle.view(id, "tom", "INSTRUCTOR", **permissions).json()["viewer_url"]
        viewer = links.holder(url.rpartition("/")[2])
        (source,) = present(viewer, viewer.link.submission).sources
        text = source.source_text(10_000).text
        assert ("Zebedee" in source.title + text) == named
        assert (excerpt(prose(2, 60), 1, 4) in text) == in_full
