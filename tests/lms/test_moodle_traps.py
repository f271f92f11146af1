"""Ten habits of Moodle's plugin that a server must allow for.

The second needs gunicorn, and is in test_on_real_servers.py.
"""

import base64
import hmac
import json
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from plagcheck.courses.models import Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.models import Upload
from plagcheck.lms.tca import announcements
from plagcheck.reports import removal
from plagcheck.reports.models import Report
from plagcheck.traffic.models import Delivery
from tests.lms.clients import MOODLE_SECRET, later
from tests.support.prose import excerpt, prose

ESSAY = prose("essay", 300)


def heard(receiver, id):
    """Each message about one paper, with its score."""
    messages = [(m.headers["X-Turnitin-EventType"], json.loads(m.body)) for m in receiver.received]
    return [
        (event, body.get("overall_match_percentage"))
        for event, body in messages
        if id in (body.get("id"), body.get("submission_id"))
    ]


def is_signed(message, secret):
    expected = hmac.new(base64.b64decode(secret), message.body, "sha256").hexdigest()
    return message.headers["X-Turnitin-Signature"] == expected


def test_1_nothing_is_rate_limited_or_needs_a_worker(moodle, settings):
    # Neither a broker nor a worker runs here.
    settings.UPLOADS_PER_HOUR = 1
    for _ in range(4):
        created = moodle.create()
        id = created.json()["id"]
        answers = [created, moodle.put(id, ESSAY), moodle.request_report(id)]
        assert [answer.status_code for answer in answers] == [201, 202, 202]
    assert moodle.score(id) == 0


@pytest.mark.django_db(transaction=True)
def test_3_moodle_can_ask_for_the_report_while_it_handles_a_webhook(moodle, receiver):
    answers = []

    def call_back(stream):
        # On another connection, which sees only what is committed and would wait for any lock.
        connection.cursor().execute("SET lock_timeout = '5s'")
        answers.append(moodle.call("GET", f"submissions/{id}").json()["status"])
        answers.append(moodle.request_report(id).status_code)
        connection.close()
        stream.write(b"HTTP/1.0 200 OK\r\n\r\n")

    receiver.answers.append(call_back)
    moodle.listen(receiver.url)
    id = moodle.send(ESSAY)
    later()
    later()
    assert answers == ["COMPLETE", 202]
    assert heard(receiver, id) == [("SUBMISSION_COMPLETE", None), ("SIMILARITY_COMPLETE", 0)]


def test_4_every_webhook_waits_a_few_seconds(moodle, receiver):
    moodle.listen(receiver.url)
    moodle.check(ESSAY)
    waits = [delivery.due_at - delivery.created_at for delivery in Delivery.objects.all()]
    assert len(waits) == 2 and min(waits) > timedelta(seconds=3)


def test_5_a_report_can_be_asked_for_again_and_is_made_anew(moodle, receiver):
    moodle.listen(receiver.url)
    id = moodle.check(ESSAY)
    later()
    Report.objects.update(score=77)
    assert moodle.request_report(id).status_code == 202
    later()
    assert heard(receiver, id)[1:] == [("SIMILARITY_COMPLETE", 0)] * 2


def test_6_registering_a_known_address_replaces_its_secret(moodle, receiver):
    first = moodle.listen(receiver.url)
    moodle.send(ESSAY)
    drain()
    second = moodle.listen(receiver.url, secret="f" * 40)
    later()
    assert (second.status_code, second.json()["id"]) == (201, first.json()["id"])
    assert [is_signed(message, "f" * 40) for message in receiver.received] == [True]


def test_7_a_200_proves_nothing_so_signatures_are_exact_and_polling_still_works(moodle, receiver):
    body = '{"submission_id":"abc","status":"COMPLETE","overall_match_percentage":42}'
    expected = "78942fd69675340fa885e4ec8b886b55ff017ebd085ea98f854bd9b953447074"
    assert announcements.signature(MOODLE_SECRET, body) == expected
    moodle.listen(receiver.url)
    id = moodle.check(ESSAY)
    later()
    assert [is_signed(message, MOODLE_SECRET) for message in receiver.received] == [True, True]
    polled = moodle.call("GET", f"submissions/{id}/similarity").json()
    assert polled == json.loads(receiver.received[-1].body)


def test_8_a_burst_of_changes_is_one_update_and_no_change_is_none(moodle, receiver):
    def much_later():
        Upload.objects.update(told_at=timezone.now() - announcements.QUIET)
        later()

    moodle.listen(receiver.url)
    id = moodle.check(ESSAY)
    later()
    for number in range(3):
        moodle.check(excerpt(ESSAY, 90 * number, 60), f"copier-{number}")
        later()
    assert heard(receiver, id) == [("SUBMISSION_COMPLETE", None), ("SIMILARITY_COMPLETE", 0)]
    much_later()
    assert heard(receiver, id)[2:] == [("SIMILARITY_UPDATED", 60)]
    moodle.check(excerpt(ESSAY, 0, 60), "same-words-again")
    much_later()
    assert len(heard(receiver, id)) == 3


def test_9_a_learner_must_be_one_of_the_authors(moodle):
    moodle.check(f"{prose(2, 60)} {ESSAY}", "zebedee")
    id = moodle.check(ESSAY, "group-1", members=["ann", "ben"])
    assert moodle.view(id, "eve").status_code == 403
    assert moodle.view(id, "eve", "SOMETHING_NEW").status_code == 403
    page = Client().get(moodle.view(id, "ben").json()["viewer_url"]).text
    assert excerpt(ESSAY, 1, 4) in page
    assert "Zebedee" not in page and excerpt(prose(2), 1, 4) not in page


def test_10_a_resubmission_does_not_match_itself_and_deleting_is_ours(moodle):
    first = moodle.check(ESSAY, "ann")
    again = moodle.check(ESSAY, "ann")
    next_activity = moodle.check(ESSAY, "ann", activity="8")
    assert [moodle.score(id) for id in (first, again, next_activity)] == [0, 0, 0]
    removal.delete_submission(Submission.objects.get(external_id=first))
    assert moodle.call("GET", f"submissions/{first}").status_code == 404
    assert Upload.objects.count() == 2
