"""Limits on how often something may be done."""

import math
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import F
from django.db.models.functions import Now
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import ngettext

from plagcheck.operations.models import Tally
from plagcheck.operations.refusals import Refused

_COUNT = """
    INSERT INTO operations_tally AS tally (key, count, ends_at)
    VALUES (%s, 1, now() + make_interval(secs => %s))
    ON CONFLICT (key) DO UPDATE SET
        count = CASE WHEN tally.ends_at > now() THEN tally.count + 1 ELSE 1 END,
        ends_at = CASE WHEN tally.ends_at > now() THEN tally.ends_at ELSE excluded.ends_at END
    RETURNING count, ends_at - now()
"""


@dataclass(frozen=True, slots=True)
class Limit:
    """At most `most` times in a `window`, which opens with the first of them."""

    name: str
    most: int
    window: timedelta

    def count(self, who: object, complaint: str) -> None:
        """Count one more, and raise Refused if that is too many. Undone by a rollback."""
        with connection.cursor() as cursor:
            cursor.execute(_COUNT, [self._key(who), self.window.total_seconds()])
            count, left = cursor.fetchone()
        if count > self.most:
            seconds = math.ceil(left.total_seconds())
            minutes = math.ceil(seconds / 60)
            advice = ngettext("Try again in %d minute.", "Try again in %d minutes.", minutes)
            raise Refused(429, "rate_limited", f"{complaint} {advice % minutes}", seconds)

    def used(self, who: object) -> int:
        present = Tally.objects.filter(key=self._key(who), ends_at__gt=Now())
        return present.values_list("count", flat=True).first() or 0

    def take_back(self, who: object) -> None:
        Tally.objects.filter(key=self._key(who)).update(count=F("count") - 1)

    def _key(self, who: object) -> str:
        # Keyed, since what is typed as a user name is sometimes a password.
        return salted_hmac(self.name, ascii(who), algorithm="sha256").hexdigest()


def client_address(request: HttpRequest) -> str:
    """Only the last entry of X-Forwarded-For is our proxy's: the client can write the others."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_PROXY else ""
    return forwarded.rpartition(",")[2].strip() or str(request.META.get("REMOTE_ADDR", ""))
