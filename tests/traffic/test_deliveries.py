from datetime import datetime, timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import drain
from plagcheck.traffic import deliveries
from plagcheck.traffic.models import Delivery
from tests.support.receiver import deliver_now

pytestmark = pytest.mark.django_db
PLAIN = deliveries.Channel("plain", lambda delivery: {"X-Event": delivery.event})


def send(receiver, **options):
    return PLAIN.record("one", receiver.url, "ping", {"n": 1}, **options)


def test_a_message_waits_for_its_delay(receiver):
    send(receiver, delay=timedelta(minutes=1))
    drain()
    assert receiver.received == []
    deliver_now()
    assert [(r.headers["X-Event"], r.body) for r in receiver.received] == [("ping", b'{"n":1}')]
    assert (Delivery.objects.get().status, Job.objects.count()) == ("delivered", 0)


def test_a_message_is_undone_with_its_transaction(receiver):
    with transaction.atomic():
        send(receiver)
        transaction.set_rollback(True)
    assert (Delivery.objects.count(), Job.objects.count()) == (0, 0)


def test_ten_attempts_at_growing_intervals_then_a_replay(receiver):
    receiver.answers = [(500, {}, b"")] * 10
    delivery = send(receiver)
    for delay in deliveries.RETRY_DELAYS:
        deliver_now()
        delivery.refresh_from_db()
        waits = delivery.due_at - datetime.fromisoformat(delivery.attempts[-1]["at"])
        assert delay <= waits <= delay * 1.1
    deliver_now()
    delivery.refresh_from_db()
    assert (delivery.status, len(receiver.received), Job.objects.count()) == ("failed", 10, 0)

    deliveries.replay(delivery)
    drain()
    delivery.refresh_from_db()
    assert delivery.status == "delivered"
    assert [attempt["status"] for attempt in delivery.attempts] == [500] * 10 + [200]


def test_an_overloaded_receiver_is_left_alone_as_long_as_it_asks(receiver):
    receiver.answers = [(429, {"Retry-After": "600"}, b"")]
    for _ in range(3):
        send(receiver)
    drain()
    assert len(receiver.received) == 1
    assert Job.objects.earliest("run_after").run_after > timezone.now() + timedelta(seconds=500)
    deliver_now()
    assert Delivery.objects.filter(status="delivered").count() == 3


def test_a_refused_message_holds_up_no_other(receiver):
    receiver.answers = [(400, {}, b"")]
    send(receiver), send(receiver)
    drain()
    assert [d.status for d in Delivery.objects.order_by("created_at")] == ["pending", "delivered"]


def test_only_old_finished_messages_are_pruned(receiver):
    send(receiver)
    drain()
    waiting = send(receiver)
    Delivery.objects.update(created_at=timezone.now() - timedelta(days=31))
    recent = send(receiver)
    Delivery.objects.filter(id=recent.id).update(status="failed")
    deliveries.prune()
    assert set(Delivery.objects.all()) == {waiting, recent}
