"""Password sign-in, throttled wherever it is tried."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext as _

from plagcheck.operations.throttle import Limit, client_address

_WINDOW = timedelta(minutes=15)
# The tight limit is on the pair, so that one guesser cannot lock a student out at the deadline.
PER_ACCOUNT_AND_ADDRESS = Limit("sign-in pair", 8, _WINDOW)
PER_ACCOUNT = Limit("sign-in account", 50, _WINDOW)
# High, since a whole school can share one address.
PER_ADDRESS = Limit("sign-in address", 300, _WINDOW)


def may_use_password(user: Any) -> bool:
    """Administrators always may, so that a provider that is down does not lock the school out."""
    return bool(user.is_superuser or not settings.OIDC_ONLY)


class ThrottledBackend(ModelBackend):
    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **credentials: Any,
    ) -> Any:
        account = (username or "").casefold()
        address = client_address(request) if request else ""
        limits = {
            PER_ACCOUNT_AND_ADDRESS: (account, address),
            PER_ACCOUNT: account,
            PER_ADDRESS: address,
        }
        # Counted before the password is tried, so that guesses sent at once gain nothing.
        with transaction.atomic():
            for limit, who in limits.items():
                limit.count(who, _("There have been too many failed attempts to sign in."))
        user = super().authenticate(request, username, password, **credentials)
        if user is None or not may_use_password(user):
            return None
        for limit, who in limits.items():
            limit.take_back(who)
        return user
