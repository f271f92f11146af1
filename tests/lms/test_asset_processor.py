"""Notice, download, check, report and review launch."""

import time
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from django.utils.html import escape

from plagcheck.courses.models import Assignment, Author, Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.lti import assets, services, verification
from plagcheck.lms.models import Asset, HeldNotice, Platform
from plagcheck.reports import removal
from plagcheck.reports.assignments import update_assignment
from plagcheck.reviews import inbox, links
from plagcheck.traffic import call_log
from plagcheck.traffic.models import Delivery
from tests.lms.clients import later
from tests.lms.simulated_platform import CLAIM, STUDENT, TEACHER, SimulatedPlatform
from tests.support.prose import excerpt, prose

ESSAY = prose("essay", 120)


def review(lms, user, role, asset, **claims):
    # Canvas puts the viewer, not the author, in `for_user`.
    claims |= {"asset": {"id": asset["asset_id"]}, "for_user": {"user_id": user}}
    return lms.launch(lms.platform.message(user, role, "LtiReportReviewRequest", **claims))


def test_a_notice_is_saved_before_anything_is_fetched(lms, platform):
    asset = lms.hand_in("ann", ESSAY)
    assert Asset.objects.get().lti_id == asset["asset_id"]
    assert [call.name for call in platform.requests] == ["jwks"]

    report = lms.report(asset)
    assert (report["processingProgress"], report["result"]) == ("Processed", "0%")
    assert (report["type"], report["priority"], report["visibleToOwner"]) == (
        "originality",
        0,
        True,
    )
    paper = Submission.objects.get()
    assert (paper.document.text, paper.assignment.name) == (ESSAY, "Essay")
    assert not call_log.recent("lti", errors=True)
    assert not call_log.recent("lti").filter(path__contains="sesame")


def test_a_changed_score_is_posted_again_and_an_unchanged_one_is_not(lms, platform):
    first = lms.hand_in("ann", ESSAY)
    before = lms.report(first)
    lms.hand_in("ben", ESSAY)
    after = lms.report(first)
    assert (after["result"], after["priority"]) == ("100%", 3)
    assert after["timestamp"] > before["timestamp"]
    lms.hand_in("cat", ESSAY)
    assert lms.report(first) == after


def test_a_report_follows_what_students_may_see(lms):
    asset = lms.hand_in("ann", ESSAY)
    assert lms.report(asset)["visibleToOwner"]
    update_assignment(Assignment.objects.get(), student_view="nothing")
    assert not lms.report(asset)["visibleToOwner"]


def test_a_held_report_is_shown_when_the_due_date_comes(lms):
    asset = lms.hand_in("ann", ESSAY)
    assert lms.report(asset)["visibleToOwner"]
    due_at = timezone.now() + timedelta(days=1)
    update_assignment(Assignment.objects.get(), hold_reports=True, due_at=due_at)
    assert not lms.report(asset)["visibleToOwner"]
    Assignment.objects.update(due_at=timezone.now())  # the day passes, and nothing is saved
    later()
    assert lms.report(asset)["visibleToOwner"]


def test_a_student_answers_a_comment_inside_the_lms(lms):
    asset = lms.hand_in("ann", ESSAY)
    lms.report(asset)
    teacher, student = (
        review(lms, "tom", TEACHER, asset).url,
        review(lms, "ann", STUDENT, asset).url,
    )
    Client().post(f"{teacher}/comments", {"text": "Is this yours?", "share": ""})
    comment = Submission.objects.get().comments.get()
    Client().post(f"{student}/comments/{comment.id}/answer", {"text": "It is."})
    assert comment.answers.get().by_author and "It is." in Client().get(teacher).text


def test_the_files_of_one_attempt_stand_side_by_side(lms, platform):
    entry = platform.asset(f"<p>{prose(2)}</p>", filename=None, content_type="text/html")
    lms.notify(platform.sign(platform.notice("ann", platform.asset(ESSAY), entry)))
    drain()
    names = inbox.latest(Submission.objects.all()).values_list("document__filename", flat=True)
    assert sorted(names) == ["Text entry.html", "essay.txt"]
    assert {paper.version for paper in Submission.objects.all()} == {1}
    assert {paper.document.text.strip() for paper in Submission.objects.all()} == {ESSAY, prose(2)}


def test_a_replayed_notice_does_nothing(lms, platform):
    token = platform.sign(platform.notice("ann", platform.asset(ESSAY)))
    lms.notify(token)
    drain()
    calls = len(platform.requests)
    assert lms.notify(token).status_code == 200
    drain()
    assert len(platform.requests) == calls


def test_a_file_sent_again_or_to_two_processors_is_one_paper(lms, platform):
    asset = lms.hand_in("ann", ESSAY)
    before = lms.report(asset)
    lms.hand_in("ann", asset)
    assert lms.report(asset)["timestamp"] > before["timestamp"]
    lms.hand_in("ann", asset, assetreport={"report_url": f"{platform.url}/reports/2"})
    drain()
    assert platform.requests[-1].path == "/reports/2"
    assert Submission.objects.count() == 1


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({}, "forged"),
        ({"exp": int(time.time()) - 120}, None),
        ({"aud": "someone-else"}, None),
        ({"iss": "https://x.example"}, None),
        ({f"{CLAIM}for_user": None}, None),
        ({f"{CLAIM}activity": None}, None),
        ({f"{CLAIM}notice": None}, None),
    ],
)
def test_a_bad_notice_is_refused_without_harm_to_its_batch(lms, platform, change, key):
    bad = platform.sign(platform.notice("eve", platform.asset(ESSAY)) | change, key)
    good = platform.asset(ESSAY)
    response = lms.notify(bad, "junk", platform.sign(platform.notice("ann", good)))
    assert response.status_code in (400, 401)
    assert Asset.objects.get().lti_id == good["asset_id"]
    assert call_log.recent("lti", errors=True).get().error == response.json()["error"]["message"]


@pytest.mark.parametrize("body", ["", "[1]", "{", '{"notices": [{"jwt": "\\ud800"}]}'])
def test_a_body_that_is_no_batch_is_refused(lms, body):
    assert Client().post("/lti/notices", body, "application/json").status_code in (400, 401)


def test_other_notices_are_acknowledged(lms, platform):
    hello = {f"{CLAIM}notice": {"id": "1", "type": "LtiHelloWorldNotice"}, f"{CLAIM}context": None}
    assert lms.notify(platform.sign(hello)).status_code == 200


def test_a_notice_is_held_while_the_keys_cannot_be_fetched(lms, platform, monkeypatch):
    monkeypatch.setattr(verification, "KEYS_REST", timedelta(hours=1))
    platform.broken["jwks"] = 503
    asset, then = platform.asset(ESSAY), int(time.time()) - 7200
    genuine = platform.sign(platform.notice("ann", asset) | {"iat": then, "exp": then + 3600})
    forged = platform.sign(platform.notice("eve", platform.asset(ESSAY)), "forged")
    assert lms.notify(genuine, forged).status_code == 200
    HeldNotice.objects.update(received_at=timezone.now() - timedelta(hours=2))
    later()
    assert not Asset.objects.exists()
    assert len(platform.requests) == 1  # a key server that is down is left in peace
    platform.broken.clear()
    Platform.objects.update(keys_failed_at=None)
    later()
    assert lms.report(asset)["result"] == "0%"
    assert (Asset.objects.count(), HeldNotice.objects.count()) == (1, 0)


def test_stale_keys_serve_while_fresh_ones_cannot_be_had(lms, platform):
    lms.open("ann", STUDENT)
    Platform.objects.update(keys_fetched_at=timezone.now() - timedelta(days=1))
    platform.broken["jwks"] = 503
    assert lms.report(lms.hand_in("ann", ESSAY))["result"] == "0%"


def test_the_token_does_not_follow_a_redirect_to_other_storage(lms, platform):
    with SimulatedPlatform() as storage:
        storage.files, platform.storage_url = platform.files, storage.url
        assert lms.report(lms.hand_in("ann", ESSAY))["result"] == "0%"
    assert [call.headers["Authorization"] for call in storage.requests] == [None]


@pytest.mark.parametrize("fault", ["assets", "storage", "checksum", "crash"])
def test_a_download_that_never_works_ends_as_one_that_can_be_sent_again(
    lms, platform, monkeypatch, fault
):
    asset = platform.asset(ESSAY)
    with monkeypatch.context() as patch:
        patch.setitem(platform.broken, fault, 500)
        if fault == "checksum":
            patch.setitem(platform.files, asset["asset_id"], b"something else")
        if fault == "crash":
            patch.setattr(services, "download", lambda *_: 1 / 0)
        lms.hand_in("ann", asset)
        for _ in range(len(assets.DOWNLOAD_DELAYS) + 1):
            later()
    report = lms.report(asset)
    assert (report["processingProgress"], report["errorCode"]) == ("Failed", "DOWNLOAD_FAILED")
    assert lms.report(lms.hand_in("ann", asset))["result"] == "0%"


def test_a_slow_download_does_not_change_who_was_first(lms, platform):
    platform.broken["assets"] = 503
    assert lms.report(lms.hand_in("ann", ESSAY))["processingProgress"] == "Processing"
    platform.broken.clear()
    lms.report(lms.hand_in("ben", ESSAY))
    later()
    order = Submission.objects.order_by("created_at").values_list("external_id", flat=True)
    assert list(order) == ["ann:1", "ben:1"]


@pytest.mark.parametrize(
    "content",
    ["Too few words.", b"\x7fELF" + bytes(200), ESSAY * 3],
    ids=["short", "program", "large"],
)
def test_a_student_is_shown_why_a_file_was_not_checked(lms, monkeypatch, content):
    monkeypatch.setattr(services, "MAX_FILE_BYTES", len(ESSAY))
    asset = lms.hand_in("ann", content)
    update_assignment(Assignment.objects.get(), student_view="nothing")
    report = lms.report(asset)
    assert (report["processingProgress"], report["result"]) == ("Processed", "Not checked")
    assert report["visibleToOwner"] and report["priority"]
    page = review(lms, "ann", STUDENT, asset)
    page = Client().get(page.url) if page.status_code == 302 else page
    assert escape(report["comment"]) in page.text
    assert review(lms, "ben", STUDENT, asset).status_code == 404


def test_a_report_is_retried_with_its_timestamp_and_a_new_token(lms, platform):
    lms.report(lms.hand_in("ben", prose(2)))
    platform.tokens.clear()
    asset = lms.hand_in("ann", ESSAY)
    platform.broken["reports"] = 401
    drain()
    refused = platform.requests[-1]
    platform.broken.clear()
    platform.tokens.clear()
    later()
    assert lms.report(asset)["result"] == "0%"
    assert platform.requests[-1].body == refused.body


def test_a_later_report_at_the_platform_ends_the_retries(lms, platform):
    platform.broken["reports"] = 409
    lms.hand_in("ann", ESSAY)
    drain()
    assert set(Delivery.objects.values_list("status", flat=True)) == {"delivered"}


def test_deleting_a_paper_takes_its_score_out_of_the_lms(lms):
    asset = lms.hand_in("ann", ESSAY)
    drain()
    removal.delete_submission(Submission.objects.get())
    assert lms.report(asset)["processingProgress"] == "NotProcessed"
    assert review(lms, "tom", TEACHER, asset).status_code == 404


def test_a_review_launch_opens_the_report_to_its_author_and_teachers_only(lms, other_lms):
    asset = lms.hand_in("ann", ESSAY)
    drain()
    for user, role in (("tom", TEACHER), ("ann", STUDENT)):
        url = review(lms, user, role, asset).url
        page = Client().get(url)
        assert excerpt(ESSAY, 1, 4) in page.text
        assert "frame-ancestors *" in page["Content-Security-Policy"]
        holder = links.holder(url.rpartition("/")[2])
        assert holder.reviewable_submissions().exists() == (role == TEACHER)
    for refused in (
        review(lms, "ben", STUDENT, asset),
        review(lms, "tom", TEACHER, asset, context={"id": "course-2"}),
        review(lms, "tom", TEACHER, asset, deployment_id="2:annex"),
        review(other_lms, "tom", TEACHER, asset),
        review(other_lms, "ann", STUDENT, asset),
    ):
        assert refused.status_code == 404


def test_anonymous_grading_turns_blind_marking_on(lms):
    lms.hand_in("ann", ESSAY, custom={"anonymous_grading": True})
    assert Assignment.objects.get().blind


def test_students_get_their_names_from_the_course_list(lms, platform):
    platform.members = [{"user_id": "zoe", "name": "Zoe"}, {"user_id": "ann", "name": "Ann Lee"}]
    lms.hand_in("ann", ESSAY)
    claim = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
    service = {claim: {"context_memberships_url": f"{platform.url}/members"}}
    lms.launch(platform.message("tom", TEACHER) | service)
    drain()
    assert Author.objects.get().name == "Ann Lee"
    lms.hand_in("zoe", ESSAY)
    later()
    assert sorted(Author.objects.values_list("name", flat=True)) == ["Ann Lee", "Zoe"]
