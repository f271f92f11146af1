"""Messages to other systems: recorded with the change that causes them, then sent until taken.

A job stands for a receiver, not for a message. So a slow receiver occupies one worker at most, and
one that is down is asked once in a while instead of once for each waiting message.
"""

import json
import logging
import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Max, Min, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.courses.models import Submission
from plagcheck.jobs.models import Job
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.traffic import outbound
from plagcheck.traffic.models import Delivery, DeliveryStatus

log = logging.getLogger(__name__)

# The schedule that Standard Webhooks suggests: ten attempts in about three days.
RETRY_DELAYS = [
    timedelta(seconds=5),
    *(timedelta(minutes=minutes) for minutes in (5, 30)),
    *(timedelta(hours=hours) for hours in (2, 5, 10, 14, 20, 24)),
]
JITTER = 0.1  # of a delay, so that messages that failed together do not return together
# The pause for a receiver that is down or overloaded: longer frees workers, and delays recovery.
REST = timedelta(minutes=1)
KEPT = timedelta(days=30)
_OVERLOADED = {429, 502, 503, 504}
_GONE = 410

Headers = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Attempt:
    """How one try at sending went. With no `error`, the message was taken."""

    status: int
    """The receiver's code, or 0 if no answer came."""
    error: str = ""
    final: bool = False
    """Trying again is of no use."""
    overloaded: bool = False
    """The receiver's other messages should wait too."""
    asked_wait: timedelta = timedelta()


@dataclass(frozen=True, slots=True)
class Channel:
    """A way of signing messages. Define it in an app's `tasks`, or in a module that it imports.

    `headers` is called before each attempt. It may change the delivery's `url` and `body`, raise
    `outbound.Failure` to fail this attempt, or return None to withdraw the message.
    `give_up` is called when the receiver answers 410, or the last attempt has failed.
    `also_taken` are the statuses, besides 2xx, that count as delivered.
    `send` takes the place of the HTTP POST.
    """

    name: str
    headers: Callable[[Delivery], Headers | None]
    give_up: Callable[[Delivery], None] | None = None
    also_taken: frozenset[int] = frozenset()
    send: Callable[[Delivery, Headers], Attempt] | None = None

    def __post_init__(self) -> None:
        CHANNELS[self.name] = self

    def record(
        self,
        target: object,
        url: str,
        event: str,
        payload: Any,
        *,
        submission: Submission | None = None,
        delay: timedelta = timedelta(),
    ) -> Delivery:
        """POST `payload` as JSON, if and when the caller's transaction commits."""
        with transaction.atomic(savepoint=False):
            delivery = Delivery.objects.create(
                channel=self.name,
                target=str(target),
                submission=submission,
                url=url,
                event=event,
                body=json.dumps(payload, cls=DjangoJSONEncoder, separators=(",", ":")),
                due_at=timezone.now() + delay,
            )
            SEND.enqueue([_receiver(delivery)], delay=delay)
        return delivery

    def deliveries(self) -> QuerySet[Delivery]:
        return Delivery.objects.filter(channel=self.name)


CHANNELS: dict[str, Channel] = {}


@transaction.atomic
def replay(delivery: Delivery) -> None:
    """Send it again now, with the same id and a fresh schedule of retries."""
    delivery.status, delivery.failures = DeliveryStatus.PENDING, 0
    delivery.due_at = timezone.now()
    delivery.save(update_fields=["status", "failures", "due_at"])
    _waiting(_receiver(delivery)).exclude(holds_until=None).update(holds_until=None)
    SEND.enqueue([_receiver(delivery)])


def prune() -> None:
    old = Delivery.objects.filter(created_at__lt=timezone.now() - KEPT)
    old.exclude(status=DeliveryStatus.PENDING).delete()


def _receiver(delivery: Delivery) -> str:
    return f"{delivery.channel}:{delivery.target}"


def _waiting(receiver: str) -> QuerySet[Delivery]:
    channel, _colon, target = receiver.partition(":")
    return Delivery.objects.filter(channel=channel, target=target, status=DeliveryStatus.PENDING)


def _next_turn(receiver: str) -> datetime | None:
    times = _waiting(receiver).aggregate(due=Min("due_at"), held=Max("holds_until"))
    return max(filter(None, times.values()), default=None)


def _serve(receiver: str) -> None:
    turn = _next_turn(receiver)
    if turn and turn <= timezone.now():
        for delivery in _waiting(receiver).order_by("due_at")[:1]:
            _attempt(delivery)
    _come_back(receiver)


def _come_back(receiver: str, at_least: timedelta = timedelta()) -> None:
    if turn := _next_turn(receiver):
        now = timezone.now()
        booked = Job.objects.filter(kind=SEND.name, subject=receiver, attempts=0)
        if not booked.filter(run_after__lte=turn).exists():
            SEND.enqueue([receiver], delay=max(turn - now, at_least))


def _attempt(delivery: Delivery) -> None:
    channel = CHANNELS[delivery.channel]
    try:
        headers = channel.headers(delivery)
        if headers is None:
            Delivery.objects.filter(id=delivery.id).delete()
            return
        attempt = (channel.send or _post)(delivery, headers)
    except outbound.Failure as failure:
        attempt = Attempt(0, str(failure), overloaded=True)
    except Exception:
        # Counted like any failure, so that one bad message cannot block those behind it.
        log.exception("Delivery %s could not be prepared.", delivery.id)
        error = _("The message could not be prepared. The server's log has the cause.")
        attempt = Attempt(0, error, overloaded=True)
    _conclude(delivery, attempt)


def _post(delivery: Delivery, headers: Headers) -> Attempt:
    headers = {"Content-Type": "application/json", **headers}
    body = delivery.body.encode()
    reply = outbound.request("POST", delivery.url, headers=headers, body=body, limit=0)
    status, asked_wait = reply.status, min(reply.retry_after, RETRY_DELAYS[-1])
    if reply.ok or status in CHANNELS[delivery.channel].also_taken:
        return Attempt(status)
    error = _("The receiver answered %d.") % status
    if 300 <= status < 400:
        error += " " + _("Redirects are not followed.")
    return Attempt(status, error, status == _GONE, status in _OVERLOADED, asked_wait)


@transaction.atomic
def _conclude(delivery: Delivery, attempt: Attempt) -> None:
    now, status, error = timezone.now(), attempt.status, attempt.error
    delivery.attempts.append({"at": now.isoformat(), "status": status or None, "error": error})
    if not error:
        delivery.status = DeliveryStatus.DELIVERED
    elif attempt.final or delivery.failures >= len(RETRY_DELAYS):
        delivery.status = DeliveryStatus.FAILED
    else:
        delay = RETRY_DELAYS[delivery.failures] * (1 + JITTER * random.random())
        delivery.failures += 1
        delivery.due_at = now + max(delay, attempt.asked_wait)
        if attempt.overloaded:
            delivery.holds_until = now + max(min(delay, REST), attempt.asked_wait)
    # Not save(): the paper, and this row with it, may have been deleted during the attempt.
    fields = ("url", "body", "attempts", "status", "failures", "due_at", "holds_until")
    Delivery.objects.filter(id=delivery.id).update(**{f: getattr(delivery, f) for f in fields})
    give_up = CHANNELS[delivery.channel].give_up
    if give_up and delivery.status == DeliveryStatus.FAILED:
        give_up(delivery)


SEND = Kind("deliver", _serve, Priority.NOTIFY, lambda receiver: _come_back(receiver, REST))
