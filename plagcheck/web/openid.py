"""The exchange with the school's OpenID Connect provider. Authlib speaks the protocol."""

import io
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingStateError
from authlib.integrations.django_client import DjangoIntegration, DjangoOAuth2App
from authlib.integrations.requests_client import OAuth2Session
from cachetools.func import ttl_cache
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from joserfc.errors import JoseError
from requests.adapters import BaseAdapter

from plagcheck.accounts.identities import Claims, SignInRefused
from plagcheck.corpus.originals import printable
from plagcheck.pages.addresses import absolute
from plagcheck.traffic import outbound

log = logging.getLogger(__name__)

GOOGLE = "https://accounts.google.com"
# How long the provider's description and keys are kept: fewer requests, against a withdrawn key.
KEPT_SECONDS = 3600


def redirect_uri(request: HttpRequest) -> str:
    return absolute(request, reverse("school-sign-in-return"))


def begin(request: HttpRequest) -> str:
    """Where to send the browser. The state, the nonce and the PKCE secret go into its session."""
    with _explained():
        return str(_provider().authorize_redirect(request, redirect_uri(request)).url)


def finish(request: HttpRequest) -> Claims:
    """Raises SignInRefused unless the provider has signed a token for this very session."""
    if request.GET.get("error") == "access_denied":
        raise SignInRefused(_("The sign-in was cancelled, or your school does not allow it."))
    with _explained():
        provider = _provider()
        expected = {
            "iss": {"essential": True, "value": provider.server_metadata["issuer"]},
            "aud": {"essential": True, "value": settings.OIDC_CLIENT_ID},
        }
        token = provider.authorize_access_token(request, claims_options=expected)
        found = token["userinfo"]
        if "email" not in found and "userinfo_endpoint" in provider.server_metadata:
            further = provider.userinfo(token=token)
            found = {**further, **found} if further.get("sub") == found["sub"] else found
        return claims_in(found)


def check() -> str:
    """Why the provider cannot be used, for the administrator. Empty if it answers."""
    try:
        with _explained():
            _provider().fetch_jwk_set()
    except SignInRefused as refusal:
        return str(refusal.__cause__)
    return ""


def claims_in(token: Mapping[str, Any]) -> Claims:
    subject, email = token["sub"], str(token.get("email") or "")
    if not isinstance(subject, str) or not subject.isprintable() or not 0 < len(subject) <= 255:
        raise ValueError("The token names no usable subject.")
    try:
        validate_email(email)
    except ValidationError:
        email = ""
    email = email if len(email) <= 254 else ""
    # Microsoft never sends the first claim, and sends the second when it is asked to.
    verified = any(token.get(name) in (True, "true") for name in ("email_verified", "xms_edov"))
    if token["iss"] == GOOGLE and not email.endswith("@gmail.com"):
        # A private Google account stays "verified" for a school address that its owner has lost.
        verified &= bool(token.get("hd"))
    name = printable(str(token.get("name") or ""), 200)
    return Claims(token["iss"], subject, name, email, verified and bool(email))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except MismatchingStateError as error:
        raise SignInRefused(
            _("That sign-in took too long, or began elsewhere. Try again.")
        ) from error
    except _FAULTS as error:
        log.warning("The school's sign-in failed: %s: %s", type(error).__name__, error)
        message = _("The school's sign-in did not work. Try again, or tell the administrator.")
        raise SignInRefused(message) from error


# The built-in ones are what Authlib raises for an answer that lacks something.
_FAULTS = (
    *(outbound.Failure, requests.RequestException, AuthlibBaseError, JoseError),
    *(KeyError, RuntimeError, TypeError, ValueError),
)


def _provider() -> DjangoOAuth2App:
    return _discover(settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET)


@ttl_cache(maxsize=1, ttl=KEPT_SECONDS)
def _discover(issuer: str, client_id: str, client_secret: str) -> DjangoOAuth2App:
    provider = DjangoOAuth2App(
        DjangoIntegration("school"),
        "school",
        client_id=client_id,
        client_secret=client_secret,
        server_metadata_url=f"{issuer.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid email profile", "code_challenge_method": "S256"},
    )
    provider.client_cls = _Session
    metadata = provider.load_server_metadata()
    if str(metadata["issuer"]).rstrip("/") != issuer.rstrip("/"):
        raise ValueError(f"The provider calls itself {metadata['issuer']}, not {issuer}.")
    # Keycloak also offers shared-secret signatures, and some offer none at all.
    offered = metadata.get("id_token_signing_alg_values_supported", ())
    signed = [name for name in offered if name != "none" and not name.startswith("HS")]
    metadata["id_token_signing_alg_values_supported"] = signed or ["RS256"]
    return provider


class _Outbound(BaseAdapter):
    """Sends Authlib's requests through the one HTTP client, with its guard and its limits."""

    def send(
        self, request: requests.PreparedRequest, *args: Any, **kwargs: Any
    ) -> requests.Response:
        body = request.body.encode() if isinstance(request.body, str) else request.body
        reply = outbound.request(
            str(request.method), str(request.url), headers=dict(request.headers), body=body
        )
        response = requests.Response()
        response.status_code, response.url = reply.status, str(request.url)
        response.raw = io.BytesIO(reply.body)
        return response

    def close(self) -> None:
        pass


class _Session(OAuth2Session):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.trust_env = False
        for scheme in ("http://", "https://"):
            self.mount(scheme, _Outbound())
