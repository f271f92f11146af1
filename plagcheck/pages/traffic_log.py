"""Recent calls and deliveries, as the administrator's pages list them."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest

from plagcheck.traffic.models import Delivery, DeliveryStatus, Exchange

LOG_ROWS = 50


def recent_traffic(
    request: HttpRequest, calls: QuerySet[Exchange], sent: QuerySet[Delivery]
) -> dict[str, Any]:
    """The context of a page's two logs."""
    errors_only = "errors" in request.GET
    if errors_only:
        calls = calls.exclude(error="")
        sent = sent.exclude(status=DeliveryStatus.DELIVERED).exclude(attempts=[])
    return {
        "calls": calls[:LOG_ROWS],
        "deliveries": sent.order_by("-created_at")[:LOG_ROWS],
        "errors_only": errors_only,
    }
