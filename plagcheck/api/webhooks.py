"""Webhooks in the Standard Webhooks form: who hears of a report, and how a message is signed."""

import base64
import secrets
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, Literal, get_args

from django.db.models import Q, QuerySet
from django.utils import timezone
from standardwebhooks import Webhook as Signer

from plagcheck.accounts.models import User
from plagcheck.api.models import Webhook
from plagcheck.api.papers import Outcome, loaded, outcome
from plagcheck.api.schemas import Moment, Out
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import outbound
from plagcheck.traffic.deliveries import Channel, Headers
from plagcheck.traffic.models import Delivery, DeliveryStatus

Event = Literal["report.done", "report.changed", "report.failed"]
EVENTS: tuple[Event, ...] = get_args(Event)
PING = "ping"
# How long a replaced secret signs too: time to change the receiver, and for a leaked one to live.
OVERLAP = timedelta(hours=24)
MOST = 10  # for an account: each one that is slow to answer can hold a worker


class ReportEvent(Out):
    """Messages can arrive twice and out of order. Keep the one with the latest `timestamp`."""

    type: Event
    timestamp: Moment
    data: Outcome


def create(user: User, url: str, events: Iterable[str] = EVENTS) -> Webhook:
    """Raises outbound.Forbidden for an address that could never be called."""
    outbound.check(url)
    if user.webhooks.count() >= MOST:
        raise Refused(409, "conflict", f"An account has {MOST} webhooks at most. Delete one first.")
    return user.webhooks.create(url=url, events=sorted(set(events)), secret=_new_secret())


def rotate(webhook: Webhook) -> None:
    webhook.old_secret, webhook.secret = webhook.secret, _new_secret()
    webhook.rotated_at = timezone.now()
    webhook.save(update_fields=["old_secret", "secret", "rotated_at"])


def delete(webhook: Webhook) -> None:
    deliveries_of([webhook]).delete()
    webhook.delete()


def ping(webhook: Webhook) -> Delivery:
    message = {"type": PING, "timestamp": timezone.now(), "data": {}}
    return CHANNEL.record(webhook.id, webhook.url, PING, message)


def deliveries_of(webhooks: Iterable[Webhook]) -> QuerySet[Delivery]:
    return CHANNEL.deliveries().filter(target__in=[str(webhook.id) for webhook in webhooks])


def announce(submissions: list[Submission], event: str, **_: Any) -> None:
    """Receives `report_event`, and so runs in the transaction that changes the report."""
    kind, course = f"report.{event}", submissions[0].assignment.course_id
    near = Q(user__is_superuser=True) | Q(user__memberships__course=course)
    wanting = _live().filter(near, events__contains=kind).select_related("user").distinct()
    for webhook in wanting:
        viewer = Viewer(webhook.user)
        if not viewer.teaches(course):
            continue
        # Read again: the sender's copy may hold the report as it was before the change.
        for fresh in loaded(Submission.objects.filter(id__in=[paper.id for paper in submissions])):
            message = ReportEvent.model_validate(
                {"type": kind, "timestamp": timezone.now(), "data": outcome(viewer, fresh)}
            )
            payload = message.model_dump(mode="json")
            CHANNEL.record(webhook.id, webhook.url, kind, payload, submission=fresh)


def _live() -> QuerySet[Webhook]:
    return Webhook.objects.filter(enabled=True, user__is_active=True)


def _new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


def _sign(delivery: Delivery) -> Headers | None:
    webhook = Webhook.objects.filter(id=delivery.target).select_related("user").first()
    if webhook is None:
        return None
    if delivery.submission and not Viewer(webhook.user).sight(delivery.submission):
        return None
    if not (webhook.enabled and webhook.user.is_active):
        raise outbound.Failure("The webhook, or its account, is switched off.")
    delivery.url = webhook.url  # a corrected address also serves the messages that wait
    now, keys = timezone.now(), [webhook.secret]
    if webhook.rotated_at and now - webhook.rotated_at < OVERLAP:
        keys.append(webhook.old_secret)
    signatures = (Signer(key).sign(str(delivery.id), now, delivery.body) for key in keys)
    return {
        "webhook-id": str(delivery.id),
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(signatures),
    }


def _give_up(delivery: Delivery) -> None:
    """A receiver that took later messages is alive: it only dislikes this one."""
    taken = CHANNEL.deliveries().filter(target=delivery.target, status=DeliveryStatus.DELIVERED)
    gone = delivery.attempts[-1]["status"] == 410
    if gone or not taken.filter(created_at__gt=delivery.created_at).exists():
        Webhook.objects.filter(id=delivery.target).update(enabled=False)


CHANNEL = Channel("webhook", _sign, _give_up)
