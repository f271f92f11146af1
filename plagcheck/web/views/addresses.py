"""Adding to the library by address: a pasted list, or a repository."""

from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.corpus.models import Status
from plagcheck.courses.access import Viewer
from plagcheck.pages import listing
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import for_administrators, for_staff
from plagcheck.sources import entries, harvests, providers
from plagcheck.sources.models import Entry, Repository
from plagcheck.web.forms.sources import AddressesForm, RepositoryForm

FAILURES_SHOWN = 10


@for_staff
def addresses(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    allowed = viewer.is_administrator or providers.Cited.name in providers.turned_on()
    form = AddressesForm(*posted(request))
    if allowed and form.is_valid():
        entries.add_addresses(form.cleaned_data["addresses"], viewer.user)
        return redirect("addresses")
    pasted = Entry.objects.filter(repository=None)
    listed = pasted.select_related("document").defer("document__text", "document__structure")
    context = {
        "form": form if allowed else None,
        "page": listing.page_of(request, listed.order_by("-updated_at", "id")),
        "busy": pasted.filter(status=Status.QUEUED).exists(),
    }
    return render(request, "library/addresses.html", context)


@for_administrators
def repositories(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = RepositoryForm(*posted(request), instance=Repository(added_by=viewer.user))
    if form.is_valid():
        with transaction.atomic():
            harvests.harvest_now(form.save())
        return redirect("repositories")
    counts = {
        status: Count("entries", filter=Q(entries__status=status))
        for status in (Status.DONE.value, Status.QUEUED.value, Status.FAILED.value)
    }
    rows = [
        (each, each.entries.filter(status=Status.FAILED).order_by("-id")[:FAILURES_SHOWN])
        for each in Repository.objects.annotate(**counts).order_by("url", "set_spec")
    ]
    return render(request, "library/repositories.html", {"form": form, "rows": rows})


@require_POST
@for_administrators
def repository(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    found = get_object_or_404(Repository, id=id)
    if request.POST.get("action") == "stop":
        found.delete()
        messages.success(request, _("The harvest was stopped. Its sources stay in the library."))
    else:
        harvests.harvest_now(found)
        messages.success(request, _("The repository is being asked for its changes."))
    return redirect("repositories")
