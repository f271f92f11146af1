"""The administrator's pages: integrations, tokens, webhooks, and what passed through them."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.accounts import integrations, tokens
from plagcheck.accounts.models import Token, User
from plagcheck.api import webhooks
from plagcheck.api.forms import IntegrationForm, TokenForm, WebhookForm
from plagcheck.api.models import Webhook
from plagcheck.api.root import PROTOCOL
from plagcheck.courses.access import Viewer
from plagcheck.pages.addresses import absolute
from plagcheck.pages.traffic_log import recent_traffic
from plagcheck.pages.viewing import for_administrators
from plagcheck.traffic import call_log, deliveries
from plagcheck.traffic.models import Delivery


@for_administrators
def overview(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = IntegrationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            holder = integrations.create(form.cleaned_data["name"])
            return _account_page(request, holder, token=tokens.issue(holder, _("First token")))
    calling = Q(id__in=Token.objects.values("user")) | Q(id__in=Webhook.objects.values("user"))
    accounts = User.objects.filter(calling).annotate(
        live_tokens=Count("tokens", Q(tokens__revoked_at=None), distinct=True),
        live_webhooks=Count("webhooks", Q(webhooks__enabled=True), distinct=True),
        stopped_webhooks=Count("webhooks", Q(webhooks__enabled=False), distinct=True),
        used_at=Max("tokens__used_at"),
    )
    context = {"form": form, "accounts": accounts.order_by("-is_integration", "name", "username")}
    logs = recent_traffic(request, call_log.recent(PROTOCOL), webhooks.CHANNEL.deliveries())
    return render(request, "api/overview.html", context | logs)


@for_administrators
def account(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    holder = get_object_or_404(User, id=id)
    match request.POST.get("action"):
        case "token":
            return _add_token(request, holder)
        case "webhook":
            return _add_webhook(request, holder)
        case "on" | "off" as state if holder.is_integration:
            User.objects.filter(id=id).update(is_active=state == "on")
            return redirect("api-account", id)
    return _account_page(request, holder)


@for_administrators
@require_POST
def revoke_token(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    token = get_object_or_404(Token, id=id)
    tokens.revoke(token)
    messages.success(request, _("The token is revoked."))
    return redirect("api-account", token.user_id)


@for_administrators
@require_POST
def change_webhook(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    webhook = get_object_or_404(Webhook, id=id)
    match request.POST.get("action"):
        case "ping":
            webhooks.ping(webhook)
            messages.success(request, _("A test message is on its way. See the deliveries below."))
        case "on" | "off" as state:
            Webhook.objects.filter(id=id).update(enabled=state == "on")
        case "rotate":
            webhooks.rotate(webhook)
            return _account_page(request, webhook.user, secret=webhook.secret)
        case "delete":
            webhooks.delete(webhook)
            messages.success(request, _("The webhook is deleted."))
    return redirect("api-account", webhook.user_id)


@for_administrators
@require_POST
def replay(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    deliveries.replay(get_object_or_404(Delivery, id=id))
    messages.success(request, _("The message will be sent again."))
    back = request.POST.get("next", "")
    local = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    return redirect(back if local else "api-settings")


def _add_token(request: HttpRequest, holder: User) -> HttpResponse:
    form = TokenForm(Viewer(holder), request.POST)
    if not form.is_valid():
        return _account_page(request, holder, token_form=form)
    chosen = form.cleaned_data
    courses = [course.id for course in chosen["courses"]] or None
    secret = tokens.issue(holder, chosen["name"], read_only=chosen["read_only"], courses=courses)
    return _account_page(request, holder, token=secret)


def _add_webhook(request: HttpRequest, holder: User) -> HttpResponse:
    form = WebhookForm(request.POST)
    if not form.is_valid():
        return _account_page(request, holder, webhook_form=form)
    webhook = webhooks.create(holder, form.cleaned_data["url"])
    return _account_page(request, holder, secret=webhook.secret)


def _account_page(request: HttpRequest, holder: User, **extra: Any) -> HttpResponse:
    """A new secret is shown in this answer and not after a redirect, so that nothing keeps it."""
    viewer, hooks = Viewer(holder), holder.webhooks.order_by("created_at")
    names = {str(id): name for id, name in viewer.courses().values_list("id", "name")}
    held = holder.tokens.order_by("-revoked_at", "-created_at")
    context = {
        "holder": holder,
        "course_count": len(names),
        "tokens": [(t, [names[id] for id in t.courses or [] if id in names]) for t in held],
        "webhooks": hooks,
        "token_form": TokenForm(viewer),
        "webhook_form": WebhookForm(),
        "api_address": absolute(request, "/api/v1"),
    }
    logs = recent_traffic(
        request, call_log.recent(PROTOCOL).filter(user=holder), webhooks.deliveries_of(hooks)
    )
    return render(request, "api/account.html", context | logs | extra)
