"""The routes under /tca, as Moodle and Open edX call them."""

import json

import pytest
from django.test import Client

from plagcheck.accounts import tokens
from plagcheck.accounts.models import User
from plagcheck.courses.models import Course, Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.tca import views
from plagcheck.reviews import links
from plagcheck.traffic import call_log
from plagcheck.traffic.models import Exchange
from tests.lms.clients import Moodle, later, new_submission
from tests.support.prose import excerpt, prose

ESSAY = prose("essay", 120)


def page_of(response):
    return Client().get(response.json()["viewer_url"]).text


def test_moodles_way_from_features_to_viewer_by_polling(moodle):
    assert moodle.call("GET", "features-enabled").json()["tenant"] == {"require_eula": False}
    created = moodle.create()
    path = f"submissions/{created.json()['id']}"
    assert (created.status_code, created.json()["status"]) == (201, "CREATED")
    id = created.json()["id"]

    assert moodle.put(id, ESSAY, 'Été "100%".txt').status_code == 202
    assert moodle.call("GET", path).json()["status"] == "PROCESSING"
    drain()
    assert (
        moodle.call("GET", path).json().items() >= {"status": "COMPLETE", "word_count": 120}.items()
    )
    assert moodle.call("GET", f"{path}/similarity").status_code == 404

    requested = moodle.request_report(id)
    assert requested.status_code == 202 and requested.json()["message"]
    waiting = moodle.call("GET", f"{path}/similarity").json()
    assert (waiting["status"], waiting["overall_match_percentage"]) == ("PROCESSING", None)
    assert moodle.score(id) == 0
    assert excerpt(ESSAY, 1, 4) in page_of(moodle.view(id, "tom", "INSTRUCTOR"))
    paper = Submission.objects.get()
    assert (paper.document.filename, str(paper.author)) == ('Été "100%".txt', "Ann Pupil")


def test_open_edx_accepts_terms_and_sends_numbers_with_no_course(moodle):
    terms = {"user_id": "5", "accepted_timestamp": "2026-01-01T00:00:00Z", "language": "en-US"}
    assert moodle.call("POST", "eula/v1beta/accept", terms).status_code == 200
    for user, name in ((5, "Annabel"), (6, "Benedict")):
        body = {"owner": user, "metadata": {"owners": [{"id": user, "given_name": name}]}}
        id = moodle.call("POST", "submissions", body).json()["id"]
        moodle.put(id, f"{prose(user, 120)} {ESSAY}")
        asked = {
            "indexing_settings": {"add_to_index": True},
            "generation_settings": {"search_repositories": ["INTERNET", "CROSSREF"]},
            "view_settings": {"exclude_small_matches": 8},
        }
        assert moodle.call("PUT", f"submissions/{id}/similarity", asked).status_code == 202
    assert moodle.score(id) == 50
    asked = {
        "viewer_user_id": 1,
        "viewer_default_permission_set": "INSTRUCTOR",
        "author_metadata_override": {"given_name": "Benedict"},
    }
    page = page_of(moodle.call("POST", f"submissions/{id}/viewer-url", asked))
    # The other paper may be from a course that this teacher does not teach.
    assert "Benedict" in page and "Annabel" not in page


def test_a_paper_is_a_source_only_if_it_is_to_be_indexed(moodle):
    draft = moodle.check(ESSAY, "ann", index=False)
    copy = moodle.check(ESSAY, "ben", index=False, activity="8")
    assert moodle.score(copy) == 0
    moodle.request_report(draft, index=True)
    assert (moodle.score(copy), moodle.score(draft)) == (100, 0)


def test_the_exclusions_follow_moodles_settings(moodle):
    moodle.check(ESSAY, "ann")
    id = moodle.check(f"{prose(2, 120)} “{ESSAY}”", "ben")
    assert moodle.score(id) == 0
    moodle.request_report(id, quotes=False)
    assert moodle.score(id) == 50


def test_an_unreadable_file_has_its_code_wherever_moodle_looks(moodle, receiver):
    moodle.listen(receiver.url)
    id = moodle.send("Too few words.")
    later()
    expected = {"status": "ERROR", "error_code": "TOO_LITTLE_TEXT", "message": "TOO_LITTLE_TEXT"}
    assert moodle.call("GET", f"submissions/{id}").json().items() >= expected.items()
    assert json.loads(receiver.received[0].body).items() >= expected.items()
    assert moodle.request_report(id).json() == {"status": 409, "message": "TOO_LITTLE_TEXT"}


def test_a_file_can_be_sent_twice_but_not_replaced(moodle, monkeypatch):
    id = moodle.send(ESSAY)
    assert moodle.put(id, ESSAY).status_code == 202
    assert moodle.put(id, prose(2)).status_code == 409
    monkeypatch.setattr(views, "MAX_FILE_BYTES", 10)
    assert moodle.put(id, ESSAY).json() == {"status": 413, "message": "TOO_LARGE"}
    assert Submission.objects.count() == 1


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("POST", "submissions", {}, 400),
        ("POST", "submissions", [1], 400),
        ("POST", "submissions", {"owner": "a\0"}, 400),
        ("POST", "submissions", {"owner": "\ud800"}, 400),
        ("POST", "submissions", {"owner": "a", "metadata": {"group": {"name": "x"}}}, 400),
        ("POST", "webhooks", {"url": "ftp://x.example", "signing_secret": "abcd"}, 400),
        ("POST", "webhooks", {"url": "http://x.example", "signing_secret": "abcd"}, 400),
        ("POST", "webhooks", {"url": "https://x.example", "signing_secret": "é!"}, 400),
        ("GET", "submissions/nothing", None, 404),
        ("GET", "api/v1/features-enabled", None, 404),
        ("DELETE", "submissions", None, 405),
    ],
)
def test_refusals_have_the_form_that_the_clients_read(moodle, method, path, body, status):
    response = moodle.call(method, path, body)
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert call_log.recent("tca", errors=True).get().error == response.json()["message"]


def test_odd_but_possible_metadata_is_taken(moodle):
    body = new_submission("x" * 255)
    body["metadata"]["owners"] += [None, {"id": 4, "given_name": "\0" + "n" * 900}]
    body["metadata"]["group_context"]["name"] = "c" * 900
    assert moodle.call("POST", "submissions", body).status_code == 201
    assert moodle.call("POST", "submissions", {"owner": 1, "metadata": []}).status_code == 201


def test_webhooks_can_be_listed_read_and_deleted(moodle, receiver, settings):
    made = moodle.listen(receiver.url).json()
    assert moodle.call("GET", "webhooks").json() == [made] and "signing_secret" not in made
    assert moodle.call("GET", f"webhooks/{made['id']}").json()["url"] == receiver.url
    assert moodle.call("DELETE", f"webhooks/{made['id']}").status_code == 204
    assert moodle.call("GET", f"webhooks/{made['id']}").status_code == 404
    settings.ALLOWED_PRIVATE_HOSTS = []
    assert "not a public address" in moodle.listen(receiver.url).json()["message"]


def test_the_plugins_error_reports_are_never_kept(moodle, caplog):
    body = {"message": f"key {moodle.key}"}
    response = moodle.client.post("/tca/remote-logging/api/log", body, "application/json")
    assert response.status_code == 204
    assert moodle.key not in str(list(Exchange.objects.values())) + caplog.text


def test_a_teachers_link_follows_moodles_anonymity_and_right_to_save(moodle):
    id = moodle.check(ESSAY, "annabel")
    assert "Annabel" not in page_of(moodle.view(id, "tom", "INSTRUCTOR", anonymous=True))
    assert "Annabel" in page_of(moodle.view(id, "tom", "INSTRUCTOR"))
    for may_save in (True, False):
        url = moodle.view(id, "tom", "INSTRUCTOR", save_changes=may_save).json()["viewer_url"]
        link = links.holder(url.rpartition("/")[2]).link
        assert (link.may_review, link.actor) == (may_save, "Tom Tutor")


def test_one_account_never_reaches_anothers_papers_courses_or_webhooks(moodle, school, receiver):
    hook = moodle.listen(receiver.url).json()["id"]
    id = moodle.create().json()["id"]
    for other in (Moodle(), Moodle(school.administrator)):
        refused = [
            other.call("GET", f"submissions/{id}"),
            other.put(id, ESSAY),
            other.request_report(id),
            other.call("GET", f"submissions/{id}/similarity"),
            other.view(id, "tom", "INSTRUCTOR"),
            other.call("GET", f"webhooks/{hook}"),
            other.call("DELETE", f"webhooks/{hook}"),
        ]
        assert {response.status_code for response in refused} == {404}
        other.check(ESSAY)
    later()
    assert Course.objects.filter(external_id="tca:2").count() == 3
    assert not receiver.received


def test_a_new_key_carries_on_and_a_keys_limits_hold(moodle, receiver):
    id, elsewhere = moodle.check(ESSAY), moodle.check(ESSAY, course="3")
    tokens.revoke(moodle.account.tokens.get())
    assert moodle.call("GET", f"submissions/{id}").status_code == 401

    reader = Moodle(moodle.account, read_only=True)
    assert reader.call("GET", f"submissions/{id}").status_code == 200
    assert reader.create().status_code == 403

    limited = Moodle(moodle.account, courses=[Course.objects.get(external_id="tca:2").id])
    assert limited.create().status_code == 201
    assert limited.create(course="3").status_code == limited.create(course="4").status_code == 403
    assert limited.call("GET", f"submissions/{elsewhere}").status_code == 404
    assert limited.listen(receiver.url).status_code == 403

    assert Moodle(User.objects.create_user("pupil")).create().status_code == 403


def test_an_owner_never_becomes_a_local_account(moodle):
    local = User.objects.create_user("ann", "ann@x.test", name="Ann Pupil")
    moodle.send(ESSAY, "ann")
    moodle.send(ESSAY, f"user:{local.id}")
    assert not local.authorships.exists()
