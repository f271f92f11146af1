"""Lists, a page at a time. A cursor marks a place, so rows that come and go shift no others.

Ninja's own cursor counts rows among those with equal times, as a zip's papers have, and skips
some when others are deleted. This one names the last row by its whole sort key.
"""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.core import signing
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, ConfigDict, Field

from plagcheck.api.errors import invalid
from plagcheck.api.schemas import Out

PAGE_SIZE = 100
MAX_PAGE_SIZE = 500  # larger saves requests, and holds a web worker longer

Item = TypeVar("Item", bound=Out)
Row = TypeVar("Row", bound=Model)


class Listing(BaseModel):
    """The query of a list. A subclass adds its filters."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    page_size: int = Field(PAGE_SIZE, ge=1, le=MAX_PAGE_SIZE)
    cursor: str | None = None
    """As it stands in the previous page's `next`."""

    def given(self, **lookups: str) -> dict[str, Any]:
        """Arguments for `filter`, from each filter's name and its lookup."""
        values = {lookup: getattr(self, name) for name, lookup in lookups.items()}
        return {lookup: value for lookup, value in values.items() if value is not None}


class Page(Out, Generic[Item]):
    results: list[Item]
    next: str | None
    """The address of the next page; null on the last."""


def page(
    request: HttpRequest,
    listing: Listing,
    rows: QuerySet[Row],
    describe: Callable[[Row], Item],
    order: str = "created_at",
) -> Page[Item]:
    """`order` is a field, with "-" before it for descending. The primary key breaks ties."""
    field, beyond = order.removeprefix("-"), "lt" if order.startswith("-") else "gt"
    signer = signing.Signer(salt=f"cursor {request.path}")
    if listing.cursor:
        try:
            value, pk = signer.unsign_object(listing.cursor)
        except signing.BadSignature:
            raise invalid("cursor: Follow the `next` address of the previous page.") from None
        later = Q(**{f"{field}__{beyond}": value}) | Q(pk__gt=pk)
        rows = rows.filter(later, **{f"{field}__{beyond}e": value})
    found = list(rows.order_by(order, "pk")[: listing.page_size + 1])
    shown, following = found[: listing.page_size], None
    if len(found) > len(shown):
        query = request.GET.copy()
        query["cursor"] = signer.sign_object([str(getattr(shown[-1], field)), str(shown[-1].pk)])
        following = request.build_absolute_uri(f"{request.path}?{query.urlencode()}")
    return Page(results=[describe(row) for row in shown], next=following)
