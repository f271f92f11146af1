"""What a site's robots.txt allows, by RFC 9309."""

from datetime import timedelta

from django.db.models.functions import Now
from django.utils.translation import gettext as _
from protego import Protego

from plagcheck.sources import client
from plagcheck.sources.errors import Unreadable
from plagcheck.sources.models import RobotsFile

KEPT_FOR = timedelta(hours=24)
READ_BYTES = 500 * 2**10  # the RFC's least
LONGEST_CRAWL_DELAY = 24 * 3600  # seconds


def admit(url: str) -> timedelta:
    """The pause that the site wants between requests. Raises FetchError if it bars the page.

    A site that cannot say what it allows, such as with a 503, allows nothing for now.
    """
    rules = Protego.parse(_text(client.origin_of(url)))
    if not rules.can_fetch(url, client.ROBOT):
        raise Unreadable(_("The site's robots.txt forbids reading it."))
    return timedelta(seconds=min(rules.crawl_delay(client.ROBOT) or 0, LONGEST_CRAWL_DELAY))


def _text(origin: str) -> str:
    if known := RobotsFile.objects.filter(origin=origin, read_at__gt=Now() - KEPT_FOR).first():
        return known.text
    _url, reply = client.get(f"{origin}/robots.txt")
    body = reply.body[:READ_BYTES] if reply.ok else b""
    text = body.decode("utf-8-sig", "replace").replace("\0", "")
    RobotsFile.objects.update_or_create(origin=origin, defaults={"text": text, "read_at": Now()})
    return text
