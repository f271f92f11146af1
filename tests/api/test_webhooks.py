"""The `standardwebhooks` package is the receiver's judge of every signature."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook as Verifier
from standardwebhooks import WebhookVerificationError

from plagcheck.api import webhooks
from plagcheck.api.models import Webhook
from plagcheck.courses.access import Viewer
from plagcheck.reviews import actions
from plagcheck.traffic import deliveries
from plagcheck.traffic.models import Delivery
from tests.api.caller import Caller
from tests.support.prose import prose
from tests.support.receiver import Receiver, deliver_now


@pytest.fixture
def hook(api, receiver):
    return api("POST", "webhooks", {"url": receiver.url}, 201)


def verified(receiver, secret):
    return [Verifier(secret).verify(sent.body, sent.headers) for sent in receiver.received]


def test_done_changed_and_failed(school, api, receiver, hook):
    paper = api.submit(school.assignment.id, prose(1), external_id="lms-1")["id"]
    school.settle()
    source = school.add_source(prose(1))
    school.settle()
    api("POST", f"submissions/{paper}/exclusions", {"source": source.public_id})
    school.settle()
    school.submit("Short.")
    school.settle()

    messages = verified(receiver, hook["secret"])
    assert [(m["type"], m["data"]["score"]) for m in messages] == [
        ("report.done", 0),
        ("report.changed", 100),
        ("report.changed", 0),
        ("report.failed", None),
    ]
    assert messages[0]["data"] == {
        "id": paper,
        "external_id": "lms-1",
        "course": str(school.course.id),
        "assignment": str(school.assignment.id),
        "status": "done",
        "score": 0,
        "error": None,
    }
    assert messages[3]["data"]["error"]["code"] == "too_short"


def test_a_message_stands_or_falls_with_its_change(school, receiver, hook):
    source, paper = school.add_source(prose(1)), school.submit(prose(1))
    school.settle()
    Delivery.objects.all().delete()
    with transaction.atomic():
        actions.exclude(Viewer(school.teacher), paper, source=source.public_id)
        assert Delivery.objects.get().event == "report.changed"
        transaction.set_rollback(True)
    assert not Delivery.objects.exists()


def test_an_account_has_a_limited_number(api, receiver):
    for _ in range(webhooks.MOST):
        api("POST", "webhooks", {"url": receiver.url})
    api("POST", "webhooks", {"url": receiver.url}, 409)


def test_only_the_chosen_events_are_sent(school, api, receiver, hook):
    api("PATCH", f"webhooks/{hook['id']}", {"events": ["report.failed"]})
    school.submit(prose(1)), school.submit("Short.")
    school.settle()
    assert [m["type"] for m in verified(receiver, hook["secret"])] == ["report.failed"]


def test_retries_and_replays_keep_the_id_and_are_logged(school, api, receiver, hook):
    receiver.answers = [(503, {}, b""), (302, {"Location": f"{receiver.url}/moved"}, b"")]
    school.submit(prose(1))
    school.settle()
    deliver_now(), deliver_now()
    (logged,) = api("GET", f"webhooks/{hook['id']}/deliveries?status=delivered")["results"]
    assert [attempt["status"] for attempt in logged["attempts"]] == [503, 302, 200]
    assert "Redirects are not followed" in logged["attempts"][1]["error"]

    api("POST", f"deliveries/{logged['id']}/replay", status=202)
    school.settle()
    assert verified(receiver, hook["secret"]) == [logged["body"]] * 4
    assert {(r.path, r.headers["webhook-id"]) for r in receiver.received} == {
        ("/hook", logged["id"])
    }


def test_a_corrected_address_serves_the_messages_that_wait(school, api, receiver, hook):
    receiver.answers = [(404, {}, b"")]
    api("POST", f"webhooks/{hook['id']}/ping", status=202)
    school.settle()
    with Receiver() as corrected:
        api("PATCH", f"webhooks/{hook['id']}", {"url": corrected.url})
        deliver_now()
    assert [m["type"] for m in verified(corrected, hook["secret"])] == ["ping"]


@pytest.mark.parametrize(
    ("statuses", "enabled"), [([410], 0), ([500] * 4, 0), ([500, 200, 500], 1)]
)
def test_a_receiver_that_is_gone_is_switched_off(
    school, api, receiver, hook, monkeypatch, statuses, enabled
):
    monkeypatch.setattr(deliveries, "RETRY_DELAYS", [timedelta(hours=1)])
    receiver.answers = [(status, {}, b"") for status in statuses]
    for _ in range(2):
        api("POST", f"webhooks/{hook['id']}/ping")
        school.settle()
    deliver_now()
    assert len(receiver.received) <= len(statuses)
    assert api("GET", f"webhooks/{hook['id']}")["enabled"] == enabled


def test_the_old_secret_signs_for_a_day(school, api, receiver, hook):
    new = api("POST", f"webhooks/{hook['id']}/secret")["secret"]
    assert "whsec_" not in str(api("GET", "webhooks"))
    api("POST", f"webhooks/{hook['id']}/ping")
    school.settle()
    assert verified(receiver, hook["secret"]) == verified(receiver, new) != []

    Webhook.objects.update(rotated_at=timezone.now() - timedelta(hours=25))
    api("POST", f"webhooks/{hook['id']}/ping")
    school.settle()
    assert len(verified(receiver, new)) == 2
    with pytest.raises(WebhookVerificationError):
        verified(receiver, hook["secret"])


def test_a_host_that_is_no_longer_listed_gets_nothing(school, api, receiver, hook, settings):
    settings.ALLOWED_PRIVATE_HOSTS = []
    assert api("POST", "webhooks", {"url": receiver.url}, 422)["code"] == "forbidden_address"
    api("PATCH", f"webhooks/{hook['id']}", {"url": receiver.url}, 422)
    api("POST", f"webhooks/{hook['id']}/ping")
    school.settle()
    assert receiver.received == []
    assert "not a public address" in Delivery.objects.get().attempts[0]["error"]


def test_a_teacher_who_only_studies_in_a_course_hears_nothing_of_it(school, receiver):
    visitor = school.other_assignment().course.owner
    school.course.memberships.create(user=visitor, role="student")
    Caller.of(visitor)("POST", "webhooks", {"url": receiver.url})
    school.submit(prose(1))
    school.settle()
    assert receiver.received == []


def test_a_message_goes_with_its_paper_or_its_reader(school, api, receiver, hook):
    receiver.answers = [(500, {}, b"")] * 2
    first, _ = school.submit(prose(1)), school.submit(prose(2))
    school.settle()
    api("DELETE", f"submissions/{first.id}")
    assert Delivery.objects.count() == 1
    school.course.memberships.all().delete()
    deliver_now()
    assert (len(receiver.received), Delivery.objects.count()) == (2, 0)
