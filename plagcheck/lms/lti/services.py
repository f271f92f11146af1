"""Calls to a platform's services, with the access tokens that they need."""

import json
import time
import uuid
from typing import IO, Any
from urllib.parse import urlencode, urljoin, urlsplit

from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field

from plagcheck.extract.limits import MAX_FILE_BYTES
from plagcheck.lms.lti import claims, signing
from plagcheck.lms.models import Deployment, Platform
from plagcheck.lms.wire import Malformed, Shape
from plagcheck.traffic import call_log, outbound

PROTOCOL = "lti"
TOKEN_MARGIN_SECONDS = 60  # a token is renewed this long before it ends
DOWNLOAD_SECONDS = 300  # enough for the largest file at 3 Mbit/s
MAX_REDIRECTS = 5

_tokens: dict[tuple[object, ...], tuple[str, float]] = {}


class _Grant(Shape):
    access_token: str = Field(pattern=r"^[!-~]+$")
    expires_in: float = 0


def authorization(deployment: Deployment, scope: str, *, renew: bool = False) -> dict[str, str]:
    """One scope a token, since an administrator may have withheld the others."""
    key = (deployment.id, deployment.platform.token_url, scope)
    token, good_until = _tokens.get(key, ("", 0.0))
    if renew or time.time() >= good_until:
        grant = _grant(deployment, scope)
        token = grant.access_token
        _tokens[key] = (token, time.time() + grant.expires_in - TOKEN_MARGIN_SECONDS)
    return {"Authorization": f"Bearer {token}"}


def call(
    deployment: Deployment, scope: str, method: str, url: str, **options: Any
) -> outbound.Reply:
    """An answer below 400, or outbound.Failure."""
    extra = options.pop("headers", {})
    for renew in (False, True):
        headers = {**extra, **authorization(deployment, scope, renew=renew)}
        reply = send(method, url, headers=headers, **options)
        if reply.status != 401:
            break
    return accepted(reply, url)


def send(method: str, url: str, **options: Any) -> outbound.Reply:
    place = url.partition("?")[0]  # the query of a link to file storage is a credential
    if sink := options.get("into"):
        sink.seek(0)
        sink.truncate()
    try:
        reply = outbound.request(method, url, **options)
    except outbound.Failure as failure:
        call_log.record(PROTOCOL, method, place, 0, error=str(failure))
        raise
    call_log.record(PROTOCOL, method, place, reply.status)
    return reply


def accepted(reply: outbound.Reply, url: str) -> outbound.Reply:
    if reply.status >= 400:
        raise outbound.Failure(f"{urlsplit(url).hostname} answered {reply.status}.")
    return reply


def subscribe(deployment: Deployment, service_url: str, handler_url: str) -> None:
    body = json.dumps({"notice_type": claims.SUBMISSION_NOTICE, "handler": handler_url}).encode()
    headers = {"Content-Type": "application/json"}
    reply = call(deployment, claims.SUBSCRIBE_SCOPE, "PUT", service_url, headers=headers, body=body)
    if not reply.ok:
        raise outbound.Failure(_("The subscription was redirected."))
    deployment.subscribed_at = timezone.now()
    deployment.save(update_fields=["subscribed_at"])


def download(deployment: Deployment, url: str, into: IO[bytes]) -> None:
    """Follows redirects to file storage, where the token does not go."""
    options: dict[str, Any] = {"into": into, "limit": MAX_FILE_BYTES, "seconds": DOWNLOAD_SECONDS}
    home = _origin(url)
    for _redirect in range(MAX_REDIRECTS + 1):
        if _origin(url) == home:
            reply = call(deployment, claims.DOWNLOAD_SCOPE, "GET", url, **options)
        else:
            reply = accepted(send("GET", url, **options), url)
        if reply.ok:
            return
        try:
            url = urljoin(url, reply.headers.get("Location", ""))
        except ValueError as error:
            raise outbound.Failure(_("The download was redirected to no address.")) from error
    raise outbound.Failure(_("The download was redirected too often."))


def token_audience(platform: Platform) -> str:
    if platform.token_audience:
        return platform.token_audience
    if urlsplit(platform.token_url).hostname == "auth.brightspace.com":
        return "https://api.brightspace.com/auth/token"
    return platform.token_url


def _origin(url: str) -> tuple[str, str]:
    return urlsplit(url)[:2]


def _grant(deployment: Deployment, scope: str) -> _Grant:
    platform = deployment.platform
    assertion = {
        "iss": platform.client_id,
        "sub": platform.client_id,
        "aud": token_audience(platform),
        "jti": uuid.uuid4().hex,
        f"{claims.CLAIM}deployment_id": deployment.lti_id,
    }
    form = {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": signing.sign(assertion),
        "scope": scope,
    }
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
    reply = send("POST", platform.token_url, headers=headers, body=urlencode(form).encode())
    try:
        return _Grant.read(reply.body)
    except Malformed as error:
        message = _("The LMS answered %(status)d and gave no access token for the scope %(scope)s.")
        about = {"status": reply.status, "scope": scope.rpartition("/")[2]}
        raise outbound.Failure(message % about) from error
