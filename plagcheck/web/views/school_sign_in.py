"""Signing in, joining and connecting an account through the school's own sign-in."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import Resolver404, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from plagcheck.accounts import identities
from plagcheck.accounts.identities import Claims, SignInRefused
from plagcheck.accounts.models import User
from plagcheck.courses import invitations
from plagcheck.courses.models import Invitation
from plagcheck.web import openid
from plagcheck.web.views.invitations import admit, start_of

_PURPOSE = "school_sign_in"  # in the session: what the sign-in was begun for


@require_GET
def start(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    wanted = request.GET.get("next", "")
    local = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    purpose = request.session[_PURPOSE] = {"next": wanted if local else reverse("home")}
    try:
        return redirect(openid.begin(request))
    except SignInRefused as refusal:
        return _back(request, purpose, refusal)


def start_connecting(request: HttpRequest, user: User) -> HttpResponse:
    """For someone who has just given their password."""
    purpose = request.session[_PURPOSE] = {"next": reverse("account"), "connect": str(user.id)}
    try:
        url = openid.begin(request)
    except SignInRefused as refusal:
        return _back(request, purpose, refusal)
    # The security policy lets no form be redirected to another site.
    response = render(request, "accounts/connecting.html", {"url": url})
    response["Refresh"] = f"0; url={url}"
    return response


@require_GET
def come_back(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    purpose = request.session.pop(_PURPOSE, {"next": reverse("home")})
    try:
        claims = openid.finish(request)
        if request.user.is_authenticated and purpose.get("connect") == str(request.user.id):
            identities.connect(request.user, claims)
            messages.success(request, _("You can now use the school's sign-in."))
            return redirect("account")
        if user := identities.account_of(claims):
            login(request, user)
            return redirect(purpose["next"])
        invitation = _invitation_at(purpose["next"])
        login(request, _newcomer(claims, invitation))
        return start_of(invitation) if invitation else redirect(purpose["next"])
    except SignInRefused as refusal:
        return _back(request, purpose, refusal)


@transaction.atomic
def _newcomer(claims: Claims, invitation: Invitation | None) -> User:
    if invitation is None and not settings.OIDC_OPEN:
        raise SignInRefused(
            _(
                "No account here is connected to that sign-in. Open the link that your teacher or "
                "administrator gave you. If you have a password, sign in with it and connect your "
                "account on its page."
            )
        )
    user = identities.create_account(claims)
    if invitation:
        admit(invitation, user)
    return user


def _invitation_at(path: str) -> Invitation | None:
    try:
        match = resolve(urlsplit(path).path)
    except Resolver404:
        return None
    return invitations.find(match.kwargs["secret"]) if match.view_name == "join" else None


def _back(request: HttpRequest, purpose: dict[str, Any], refusal: SignInRefused) -> HttpResponse:
    messages.error(request, str(refusal))
    if request.user.is_authenticated:
        return redirect("account")
    return redirect(reverse("sign-in", query={"next": purpose["next"]}))
