"""Deciding whether a message is a platform's, and whether it is new."""

from datetime import datetime, timedelta
from typing import Any

import jwt
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import Field

from plagcheck.lms.lti import services
from plagcheck.lms.lti.claims import Message
from plagcheck.lms.lti.signing import ALGORITHM
from plagcheck.lms.models import Deployment, Platform, Spent
from plagcheck.lms.wire import Label, Malformed, Shape, fingerprint
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import outbound

CLOCK_SKEW = timedelta(seconds=60)
KEYS_FRESH = timedelta(hours=1)  # how long a key that the platform has withdrawn still works
# An unknown key is looked up at most this often, so that forged messages cannot flood a platform.
KEYS_REST = timedelta(seconds=10)
# Of nonces and notice ids. A message that is older is refused, whatever expiry it claims.
MEMORY = timedelta(days=7)


class KeysUnavailable(Refused):
    """The message may be genuine, but the key to tell cannot be fetched now."""

    def __init__(self, cause: str) -> None:
        message = _("The LMS's keys could not be fetched: %s") % cause
        super().__init__(503, "keys_unavailable", message)


class _Key(Shape):
    kty: Label = ""
    kid: Label = ""
    n: str = Field("", pattern=r"^[!-~]*$")
    e: Label = ""


class _KeySet(Shape):
    keys: list[_Key]


def untrusted(reason: str) -> Refused:
    return Refused(401, "untrusted", reason)


def claimed_sender(token: str) -> Platform:
    """The platform that a message says it is from. Nothing is verified yet."""
    try:
        claims = jwt.decode(token, options={"verify_signature": False})
    except (jwt.PyJWTError, UnicodeError) as error:
        raise untrusted(_("The message is not a signed token.")) from error
    audience = claims.get("azp") or claims.get("aud")
    clients = audience if isinstance(audience, list) else [audience]
    return registered(str(claims.get("iss")), [str(client) for client in clients])


def registered(issuer: str, client_ids: list[str]) -> Platform:
    """With no client id, the issuer must have only one registration."""
    found = [
        platform
        for platform in Platform.objects.filter(enabled=True).defer("keys")
        if platform.issuer == issuer and (not client_ids or platform.client_id in client_ids)
    ]
    if len(found) != 1:
        reason = _("No enabled registration has the issuer %(issuer).80s and client ID %(id).40s.")
        raise untrusted(reason % {"issuer": issuer, "id": ", ".join(client_ids) or "?"})
    return found[0]


def verify(platform: Platform, token: str, received_at: datetime | None = None) -> dict[str, Any]:
    """The claims of a message that `platform` signed for us, and that was valid on arrival."""
    waited = timezone.now() - received_at if received_at else timedelta()
    try:
        claims: dict[str, Any] = jwt.decode(
            token,
            _key(platform, jwt.get_unverified_header(token).get("kid")),
            algorithms=[ALGORITHM],
            issuer=platform.issuer,
            audience=platform.client_id,
            leeway=CLOCK_SKEW + waited,
            options={"require": ["exp", "iat"], "verify_sub": False},
        )
    except (jwt.PyJWTError, ValueError, TypeError) as error:
        raise untrusted(_("The LMS's message is not valid: %s.") % error) from error
    if str(claims.get("azp", platform.client_id)) != platform.client_id:
        raise untrusted(_("The LMS's message is meant for another tool."))
    if int(claims["iat"]) < (timezone.now() - MEMORY + CLOCK_SKEW).timestamp():
        raise untrusted(_("The LMS's message is too old."))
    return claims


def deployment_of(platform: Platform, message: Message) -> Deployment:
    if not platform.allows(message.deployment_id):
        reason = _("The deployment %.80s is not listed in this registration.")
        raise untrusted(reason % message.deployment_id)
    return platform.deployments.get_or_create(lti_id=message.deployment_id)[0]


def spend(*identity: object) -> bool:
    """True the first time only."""
    return Spent.objects.get_or_create(digest=fingerprint(*identity))[1]


def forget_spent() -> None:
    Spent.objects.filter(created_at__lt=timezone.now() - MEMORY).delete()


def _key(platform: Platform, kid: object) -> jwt.PyJWK:
    known = _named(platform, kid)
    if not _within(KEYS_FRESH if known else KEYS_REST, platform.keys_fetched_at):
        try:
            if _within(KEYS_REST, platform.keys_failed_at):
                raise KeysUnavailable(_("The last attempt, a moment ago, failed."))
            fetch_keys(platform)
            known = _named(platform, kid)
        except KeysUnavailable:
            if not known:  # a stale key beats an essay that goes unchecked
                raise
    if not known:
        raise untrusted(_("The message is signed with a key that the LMS does not publish."))
    return jwt.PyJWK(known, ALGORITHM)


def _within(span: timedelta, moment: datetime | None) -> bool:
    return moment is not None and timezone.now() - moment < span


def _named(platform: Platform, kid: object) -> dict[str, Any] | None:
    return next((key for key in platform.keys if key["kid"] == (kid or "")), None)


def fetch_keys(platform: Platform) -> None:
    url = platform.key_set_url
    try:
        published = _KeySet.read(services.accepted(services.send("GET", url), url).body).keys
    except (outbound.Failure, Malformed) as error:
        platform.keys_failed_at = timezone.now()
        platform.save(update_fields=["keys_failed_at"])
        raise KeysUnavailable(str(error)) from error
    platform.keys = [key.model_dump() for key in published if key.kty == "RSA"]
    platform.keys_fetched_at = timezone.now()
    platform.save(update_fields=["keys", "keys_fetched_at"])
