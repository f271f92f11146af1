"""Webhooks, and the log of what was sent to them."""

import json
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field, field_validator

from plagcheck.api import webhooks
from plagcheck.api.auth import Call, require_staff
from plagcheck.api.models import Webhook
from plagcheck.api.paging import Listing, Page, page
from plagcheck.api.schemas import UNCHANGED, Id, In, Out
from plagcheck.traffic import deliveries, outbound
from plagcheck.traffic.models import URL_LENGTH, Delivery

router = Router(tags=["Webhooks"])
for _event in webhooks.EVENTS:
    router.webhook(_event, summary=_event)(webhooks.ReportEvent)

Address = Annotated[
    str, Field(max_length=URL_LENGTH, examples=["https://lms.example/hooks/plagcheck"])
]
Events = Annotated[list[webhooks.Event], Field(min_length=1, max_length=len(webhooks.EVENTS))]
Standing = Literal["pending", "delivered", "failed"]


class WebhookIn(In):
    url: Address
    events: Events = list(webhooks.EVENTS)


class WebhookChange(In):
    url: Address = UNCHANGED
    events: Events = UNCHANGED
    enabled: bool = UNCHANGED


class WebhookOut(Out):
    id: UUID
    url: str
    events: list[webhooks.Event]
    enabled: bool
    """Turns false when the receiver answers 410, or takes nothing for three days."""
    created_at: datetime


class WebhookWithSecret(WebhookOut):
    secret: str
    """Shown this once."""


class Attempt(Out):
    at: datetime
    status: int | None
    """Null if no answer came."""
    error: str


class DeliveryOut(Out):
    id: UUID
    """Also the `webhook-id` header."""
    event: str
    status: Standing
    body: dict[str, Any]
    attempts: list[Attempt]
    created_at: datetime

    _parse = field_validator("body", mode="before")(
        lambda body: json.loads(body) if isinstance(body, str) else body
    )


class DeliveryListing(Listing):
    status: Standing | None = None
    submission: UUID | None = None


@router.post("webhooks", response={201: WebhookWithSecret})
def create_webhook(request: Call, body: WebhookIn) -> Webhook:
    """It hears of every course that this account teaches, and outlives the token."""
    require_staff(request.auth)
    return webhooks.create(request.auth.user, body.url, body.events)


@router.get("webhooks", response=Page[WebhookOut])
def list_webhooks(request: Call, query: Query[Listing]) -> Page[WebhookOut]:
    return page(request, query, _own(request), WebhookOut.model_validate)


@router.get("webhooks/{id}", response=WebhookOut)
def get_webhook(request: Call, id: Id) -> Webhook:
    return get_object_or_404(_own(request), id=id)


@router.patch("webhooks/{id}", response=WebhookOut)
def change_webhook(request: Call, id: Id, body: WebhookChange) -> Webhook:
    webhook, changes = get_webhook(request, id), body.model_dump(exclude_unset=True)
    if "url" in changes:
        outbound.check(body.url)
    vars(webhook).update(changes)
    webhook.save(update_fields=changes)
    return webhook


@router.delete("webhooks/{id}", response={204: None})
def delete_webhook(request: Call, id: Id) -> None:
    webhooks.delete(get_webhook(request, id))


@router.post("webhooks/{id}/secret", response=WebhookWithSecret)
def rotate_secret(request: Call, id: Id) -> Webhook:
    """A new secret. For 24 hours, messages also carry a signature by the one before."""
    webhook = get_webhook(request, id)
    webhooks.rotate(webhook)
    return webhook


@router.post("webhooks/{id}/ping", response={202: DeliveryOut})
def ping_webhook(request: Call, id: Id) -> Delivery:
    """Sends a signed message of the type `ping`."""
    return webhooks.ping(get_webhook(request, id))


@router.get("webhooks/{id}/deliveries", response=Page[DeliveryOut])
def list_deliveries(request: Call, id: Id, query: Query[DeliveryListing]) -> Page[DeliveryOut]:
    """The last 30 days, newest first."""
    sent = webhooks.deliveries_of([get_webhook(request, id)])
    wanted = sent.filter(**query.given(status="status", submission="submission"))
    return page(request, query, wanted, DeliveryOut.model_validate, "-created_at")


@router.post("deliveries/{id}/replay", response={202: DeliveryOut})
def replay_delivery(request: Call, id: Id) -> Delivery:
    """Sends the same body again, under the same `webhook-id`."""
    delivery = get_object_or_404(webhooks.deliveries_of(_own(request)), id=id)
    deliveries.replay(delivery)
    return delivery


def _own(request: Call) -> QuerySet[Webhook]:
    # A token that is limited to courses must not learn of the account's others from the log.
    own = request.auth.user.webhooks.all()
    return own if request.auth.is_staff else own.none()
