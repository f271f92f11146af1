"""Making a platform and this installation known to each other."""

import json
import secrets
from datetime import timedelta
from typing import Annotated, Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET
from pydantic import Field

from plagcheck.accounts.tokens import digest
from plagcheck.lms.lti import services, signing
from plagcheck.lms.lti.claims import CUSTOM_PARAMETERS, SCOPES
from plagcheck.lms.lti.framing import forbidden, framed
from plagcheck.lms.models import Platform, RegistrationLink
from plagcheck.lms.wire import Id, Label, Malformed, Shape, Url, url_of
from plagcheck.operations.refusals import Refused
from plagcheck.pages.addresses import site_url
from plagcheck.traffic import outbound

LINK_LIFETIME = timedelta(days=7)  # the LMS's administrator is often someone else
NAME = "plagcheck"
DESCRIPTION = "Similarity reports for students' papers"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"
DEEP_LINKING = "LtiDeepLinkingRequest"
CANVAS_PLACEMENTS = ["ActivityAssetProcessor", "assignment_selection", "link_selection"]
PLACEMENTS = [*CANVAS_PLACEMENTS, "ContentArea"]


class _Supported(Shape):
    type: str
    placements: list[str] = []


class _Product(Shape):
    product_family_code: Label = ""
    messages_supported: list[_Supported | str] = []


class _Configuration(Shape):
    issuer: Id
    authorization_endpoint: Url
    token_endpoint: Url
    jwks_uri: Url
    registration_endpoint: Url
    authorization_server: Label = ""
    scopes_supported: list[str] = SCOPES
    product: Annotated[_Product, Field(alias=PLATFORM)] = _Product()


class _Registered(Shape):
    client_id: Id


def new_link(name: str) -> str:
    """The secret part of an address at which one platform can register."""
    secret, now = secrets.token_urlsafe(24), timezone.now()
    RegistrationLink.objects.filter(expires_at__lt=now).delete()
    RegistrationLink.objects.create(
        digest=digest(secret), name=name, expires_at=now + LINK_LIFETIME
    )
    return secret


def check_address(url: str) -> None:
    """Raises outbound.Forbidden. Keys and tokens go in the clear only to the operator's hosts."""
    outbound.check(url)
    parts = urlsplit(url)
    if parts.scheme != "https" and parts.hostname not in settings.ALLOWED_PRIVATE_HOSTS:
        raise outbound.Forbidden(_("The LMS's addresses must start with https://."))


@framed
@require_GET
def register(request: HttpRequest, secret: str) -> HttpResponse:
    live = RegistrationLink.objects.filter(digest=digest(secret), expires_at__gt=timezone.now())
    link = live.first()
    if link is None:
        raise forbidden(_("This registration address has been used, or has expired."))
    if "openid_configuration" not in request.GET:
        advice = _("Paste this address into the LMS's dynamic registration, which opens it itself.")
        raise Refused(400, "no_platform", advice)
    try:
        platform = _negotiate(request, link.name)
    except (outbound.Failure, Malformed) as failure:
        raise Refused(
            502, "not_registered", _("The registration failed. %s") % failure
        ) from failure
    try:
        with transaction.atomic():
            if not live.delete()[0]:
                raise forbidden(_("This registration address has been used, or has expired."))
            platform.save()
    except IntegrityError as error:
        message = _("This issuer and client ID are registered already.")
        raise Refused(409, "conflict", message) from error
    return render(request, "lms/registered.html")


def _negotiate(request: HttpRequest, name: str) -> Platform:
    headers = {"Accept": "application/json"}
    if token := request.GET.get("registration_token"):
        headers["Authorization"] = f"Bearer {token}"
    offer = _Configuration.read(_ask("GET", request.GET.get("openid_configuration", ""), headers))
    for url in (offer.authorization_endpoint, offer.token_endpoint, offer.jwks_uri):
        check_address(url)
    body = json.dumps(_description(request, offer)).encode()
    headers["Content-Type"] = "application/json"
    answer = _Registered.read(_ask("POST", offer.registration_endpoint, headers, body))
    # Canvas gives its host name here, yet expects the token address as the audience.
    is_canvas = offer.product.product_family_code == "canvas"
    return Platform(
        name=name,
        issuer=offer.issuer,
        client_id=answer.client_id,
        authorization_url=offer.authorization_endpoint,
        token_url=offer.token_endpoint,
        key_set_url=offer.jwks_uri,
        token_audience="" if is_canvas else offer.authorization_server,
    )


def _ask(method: str, url: str, headers: dict[str, str], body: bytes | None = None) -> bytes:
    check_address(url)
    return services.accepted(services.send(method, url, headers=headers, body=body), url).body


def _description(request: HttpRequest, offer: _Configuration) -> dict[str, Any]:
    """Asks only for what the platform offers: some refuse a scope or placement they lack."""
    launch = url_of(request, "lti-launch")
    offered = [
        placement
        for message in offer.product.messages_supported
        if isinstance(message, _Supported) and message.type == DEEP_LINKING
        for placement in message.placements
        if placement.rpartition("/")[2] in PLACEMENTS
    ]
    linking = {"type": DEEP_LINKING, "label": NAME, "target_link_uri": launch}
    return {
        "application_type": "web",
        "grant_types": ["client_credentials", "implicit"],
        "response_types": ["id_token"],
        "token_endpoint_auth_method": "private_key_jwt",
        "client_name": NAME,
        "initiate_login_uri": url_of(request, "lti-login"),
        "redirect_uris": [launch],
        "jwks_uri": url_of(request, "lti-keys"),
        "scope": " ".join(scope for scope in SCOPES if scope in offer.scopes_supported),
        TOOL: {
            "domain": urlsplit(launch).netloc,
            "description": DESCRIPTION,
            "target_link_uri": launch,
            "custom_parameters": CUSTOM_PARAMETERS,
            "claims": ["iss", "sub", "name", "given_name", "family_name"],
            "messages": [{**linking, "placements": offered} if offered else linking],
            "https://canvas.instructure.com/lti/privacy_level": "name_only",
        },
    }


@require_GET
def keys(request: HttpRequest) -> HttpResponse:
    return JsonResponse(signing.key_set())


@require_GET
def canvas_configuration(request: HttpRequest) -> HttpResponse:
    """For a developer key that is made by hand."""
    launch = url_of(request, "lti-launch")
    placements = [
        {"placement": name, "message_type": DEEP_LINKING, "target_link_uri": launch, "text": NAME}
        for name in CANVAS_PLACEMENTS
    ]
    extension = {
        "platform": "canvas.instructure.com",
        "domain": urlsplit(site_url(request)).netloc,
        "privacy_level": "name_only",
        "settings": {"text": NAME, "placements": placements},
    }
    return JsonResponse(
        {
            "title": NAME,
            "description": DESCRIPTION,
            "oidc_initiation_url": url_of(request, "lti-login"),
            "target_link_uri": launch,
            "public_jwk_url": url_of(request, "lti-keys"),
            "scopes": SCOPES,
            "custom_fields": CUSTOM_PARAMETERS,
            "extensions": [extension],
        }
    )
