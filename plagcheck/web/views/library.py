"""The source library."""

from datetime import timedelta
from uuid import UUID

from django.db.models import Count, Min, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from plagcheck.corpus import twins
from plagcheck.corpus.models import Document, Status
from plagcheck.courses.access import Viewer
from plagcheck.pages import attachments, listing
from plagcheck.pages.forms.filters import search_in
from plagcheck.pages.forms.uploads import UploadForm
from plagcheck.pages.receiving import announce, posted, receive
from plagcheck.pages.viewing import for_staff
from plagcheck.reports import bundles
from plagcheck.reviews.inbox import IN_PROGRESS

PREVIEW_CHARACTERS = 20_000
GROUPS_PER_PAGE = 20
# Sources added this long before the oldest that still waits count as part of the same import.
IMPORT_SPAN = timedelta(minutes=10)


@for_staff
def sources(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    library, search, failed = viewer.library(), search_in(request.GET), "failed" in request.GET
    listed = library.filter(status=Status.FAILED) if failed else library
    for word in search.split():
        listed = listed.filter(Q(title__icontains=word) | Q(filename__icontains=word))
    context = {
        "page": listing.page_of(request, listed.defer("text", "structure").order_by("-id")),
        "search": search,
        "failed": failed,
        "totals": _totals(library),
    }
    return render(request, "library/list.html", context)


@for_staff
def add(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = UploadForm(*posted(request))

    def store() -> str:
        announce(request, bundles.add_sources(form.uploads(), viewer.user))
        return reverse("library")

    return receive(request, form, store) or render(request, "library/add.html", {"form": form})


@for_staff
def duplicates(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    page = listing.page_of(request, twins.library_groups(), GROUPS_PER_PAGE)
    return render(request, "library/duplicates.html", {"page": page})


@for_staff
def source(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    found = get_object_or_404(viewer.library(), public_id=id)
    context = {
        "source": found,
        "preview": found.text[:PREVIEW_CHARACTERS],
        "cut": len(found.text) > PREVIEW_CHARACTERS,
        "removable": viewer.removable_sources().filter(public_id=id).exists(),
    }
    return render(request, "library/source.html", context)


@for_staff
def original(request: HttpRequest, viewer: Viewer, id: UUID) -> StreamingHttpResponse:
    document = get_object_or_404(viewer.library().defer("text", "structure"), public_id=id)
    return attachments.original(document, document.filename)


def _totals(library: QuerySet[Document]) -> dict[str, int]:
    totals = library.aggregate(
        sources=Count("id"),
        words=Sum("words", default=0),
        failed=Count("id", filter=Q(status=Status.FAILED)),
        waiting=Count("id", filter=IN_PROGRESS),
        oldest=Min("created_at", filter=IN_PROGRESS),
    )
    if oldest := totals.pop("oldest"):
        totals["importing"] = library.filter(created_at__gte=oldest - IMPORT_SPAN).count()
        totals["read"] = totals["importing"] - totals["waiting"]
    return totals
