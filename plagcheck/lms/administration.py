"""The administrator's pages: connecting an LMS, and seeing what it has been doing."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.accounts import integrations, tokens
from plagcheck.accounts.models import Token, User
from plagcheck.courses.access import Viewer
from plagcheck.lms.forms import NameForm, PlatformForm
from plagcheck.lms.lti import registration, verification
from plagcheck.lms.models import Callback, Platform, Upload
from plagcheck.lms.wire import url_of
from plagcheck.pages.addresses import site_url
from plagcheck.pages.receiving import posted
from plagcheck.pages.traffic_log import recent_traffic
from plagcheck.pages.viewing import for_administrators
from plagcheck.traffic import call_log
from plagcheck.traffic.models import Delivery

PROTOCOLS = ("lti", "tca")
KEY_NAME = "Key for /tca"


@for_administrators
def overview(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    protocol = request.POST.get("protocol")
    forms = {
        name: NameForm(request.POST if name == protocol else None, prefix=name)
        for name in PROTOCOLS
    }
    context: dict[str, Any] = {"forms": forms, "site": site_url(request)}
    if forms["lti"].is_valid():
        secret = registration.new_link(forms["lti"].cleaned_data["name"])
        context["registration_url"] = url_of(request, "lti-register", secret)
    if forms["tca"].is_valid():
        with transaction.atomic():
            account = integrations.create(forms["tca"].cleaned_data["name"])
            context["key"] = tokens.issue(account, KEY_NAME)
    if any(form.is_valid() for form in forms.values()):
        context["forms"] = {name: NameForm(prefix=name) for name in PROTOCOLS}
    platforms = Platform.objects.annotate(courses=Count("deployments__contexts"))
    context |= {
        "platforms": platforms.order_by("name"),
        "sites": _sites(),
        "back": reverse("lms-settings"),
        **recent_traffic(
            request, call_log.recent(*PROTOCOLS), Delivery.objects.filter(channel__in=PROTOCOLS)
        ),
    }
    return render(request, "lms/overview.html", context)


def _sites() -> QuerySet[User]:
    """The accounts that were made for /tca, or that use it."""
    keyed = Exists(Token.objects.filter(user=OuterRef("pk"), name=KEY_NAME))
    sending = Exists(Upload.objects.filter(account=OuterRef("pk")))
    listening = Exists(Callback.objects.filter(account=OuterRef("pk")))
    accounts = User.objects.filter(keyed | sending | listening)
    return accounts.prefetch_related("tca_callbacks").order_by("name")


@for_administrators
def platform(request: HttpRequest, viewer: Viewer, id: UUID | None = None) -> HttpResponse:
    known = get_object_or_404(Platform, id=id) if id else None
    form = PlatformForm(*posted(request), instance=known)
    if form.is_valid():
        if "key_set_url" in form.changed_data:
            form.instance.keys, form.instance.keys_fetched_at = [], None
        _try_keys(request, form.save())
        return redirect("lms-settings")
    context: dict[str, Any] = {"form": form, "platform": known, "site": site_url(request)}
    if known:
        context["deployments"] = known.deployments.annotate(courses=Count("contexts"))
    return render(request, "lms/platform.html", context)


def _try_keys(request: HttpRequest, saved: Platform) -> None:
    """Finds a wrong address now, and not at a student's first launch."""
    try:
        if saved.enabled:
            verification.fetch_keys(saved)
    except verification.KeysUnavailable as problem:
        messages.warning(request, _("Saved, but not working yet. %s") % problem.message)
    else:
        messages.success(request, _("Saved."))


@require_POST
@for_administrators
def remove(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    """Only what is switched off already, so that one slip cannot cut an LMS from its courses."""
    get_object_or_404(Platform, id=id, enabled=False).delete()
    messages.success(request, _("The registration was removed. Its courses and papers are kept."))
    return redirect("lms-settings")
