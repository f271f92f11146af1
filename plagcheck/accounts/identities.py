"""Which account someone opens who comes from the school's OpenID Connect provider.

An identity is the provider's id for a person. An address leads to an existing account only if
both sides vouch for it: anyone can type another's address, there or here.
"""

import re
import secrets
from dataclasses import dataclass

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils.translation import gettext as _

from plagcheck.accounts.models import Identity, User


class SignInRefused(Exception):
    """The message tells the person why, and what to do."""


@dataclass(frozen=True, slots=True)
class Claims:
    issuer: str
    subject: str
    name: str = ""
    email: str = ""
    verified: bool = False
    """The provider vouches for the address."""


def account_of(claims: Claims) -> User | None:
    """None for a newcomer."""
    _check_domain(claims)
    known = User.objects.filter(
        identities__issuer=claims.issuer, identities__subject=claims.subject
    )
    user = known.first() or _by_address(claims)
    if user and not user.is_active:
        raise SignInRefused(_("Your account here has been closed. Ask the administrator."))
    if user and claims.email and not user.has_usable_password():
        # Without a password they cannot change their address here.
        user.email, user.email_confirmed = claims.email, claims.verified
        user.save(update_fields=["email", "email_confirmed"])
    return user


@transaction.atomic
def create_account(claims: Claims) -> User:
    """With no password and no rights."""
    user = User.objects.create(
        username=_free_username(claims),
        name=claims.name,
        email=claims.email,
        email_confirmed=claims.verified,
        password=make_password(None),
    )
    connect(user, claims)
    return user


def connect(user: User, claims: Claims) -> None:
    _check_domain(claims)
    if user.identities.filter(issuer=claims.issuer).exclude(subject=claims.subject).exists():
        # An address can pass from someone who has left to a newcomer.
        raise SignInRefused(
            _("The account here is connected to another person's sign-in. Ask the administrator.")
        )
    identity, _created = Identity.objects.get_or_create(
        issuer=claims.issuer, subject=claims.subject, defaults={"user": user}
    )
    if identity.user_id != user.id:
        raise SignInRefused(_("That sign-in already opens another account here."))


def is_connected(user: User) -> bool:
    """To the provider that the school uses today."""
    issuer = settings.OIDC_ISSUER.rstrip("/")
    return user.identities.filter(issuer__in=[issuer, f"{issuer}/"]).exists()


def _check_domain(claims: Claims) -> None:
    if not settings.OIDC_DOMAINS:
        return
    if claims.email.rpartition("@")[2].lower() not in settings.OIDC_DOMAINS:
        domains = ", ".join(settings.OIDC_DOMAINS)
        raise SignInRefused(_("Sign in with an address at %(domains)s.") % {"domains": domains})
    if not claims.verified:
        raise SignInRefused(_("Your school's sign-in has not verified your e-mail address."))


def _by_address(claims: Claims) -> User | None:
    # `iexact` is not enough, since for it "ı" is "i": a look-alike would pass.
    same = User.objects.filter(email__iexact=claims.email).exclude(email="")
    holders = [user for user in same if _folded(user.email) == _folded(claims.email)]
    if not holders:
        return None
    confirmed = [user for user in holders if user.email_confirmed]
    if not claims.verified or len(confirmed) != 1:
        raise SignInRefused(
            _(
                "An account here has your e-mail address. Sign in to it with its password and "
                "connect it on your account page, or ask the administrator."
            )
        )
    connect(confirmed[0], claims)
    return confirmed[0]


def _folded(address: str) -> bytes:
    return address.encode().lower()


def _free_username(claims: Claims) -> str:
    wanted = re.sub(r"[^\w.+-]", "", claims.email.partition("@")[0], flags=re.ASCII)[:100]
    if wanted and not User.objects.filter(username__iexact=wanted).exists():
        return wanted.lower()
    return f"{wanted.lower() or 'person'}-{secrets.token_hex(3)}"
