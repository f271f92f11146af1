"""Requests to the web: in turn, under our own name, and with every redirect checked anew."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache
from importlib.metadata import version
from urllib.parse import urldefrag, urljoin, urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from plagcheck.corpus.models import URL_LENGTH
from plagcheck.sources import pacing
from plagcheck.sources.errors import Busy, Unavailable, Unreadable
from plagcheck.traffic import outbound
from plagcheck.traffic.outbound import Reply, Route

ROBOT = "plagcheck"
MOST_BYTES = 25 * 2**20  # larger reads more theses, and takes a worker's memory
SECONDS = 30.0
MOST_REDIRECTS = 8
# Giving up between two redirects would start them over, so such a turn is waited for longer.
FOLLOWING_PATIENCE = timedelta(seconds=65)
UNTOLD_WAIT = timedelta(minutes=1)  # after a 429 that names no time
_REDIRECTS = (301, 302, 303, 307, 308)


def to_sources() -> Route:
    """For addresses that a paper, a page or a search engine names."""
    return Route(settings.PRIVATE_SOURCE_HOSTS, "PLAGCHECK_PRIVATE_SOURCE_HOSTS", proxied=True)


def to_services() -> Route:
    """For addresses that an administrator gives. That opens no host to a student's citation."""
    hosts = [*settings.ALLOWED_PRIVATE_HOSTS, *settings.PRIVATE_SOURCE_HOSTS]
    return Route(hosts, "PLAGCHECK_ALLOWED_PRIVATE_HOSTS", proxied=True)


def origin_of(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}".lower()


def host_of(url: str) -> str:
    return (urlsplit(url).hostname or "").rstrip(".")


def resolved(base: str, link: str) -> str:
    """Empty if the link leads to no web address that can be stored."""
    try:
        url = urldefrag(urljoin(base, link.strip())).url.replace(" ", "%20")
        usable = urlsplit(url).scheme in ("http", "https") and host_of(url) and url.isprintable()
    except ValueError:
        return ""
    return url if usable and len(url.encode()) <= URL_LENGTH else ""


def user_agent() -> str:
    """Wikimedia and others want a way to reach whoever runs a robot."""
    contact = settings.CONTACT or settings.PUBLIC_URL or "self-hosted"
    return f"{ROBOT}/{_version()} (similarity checker bot; {contact})"


@cache
def _version() -> str:
    return version("plagcheck")


@dataclass(frozen=True, slots=True)
class Home:
    """A service's own origin. Its route and its key hold there, and after no redirect elsewhere."""

    origin: str
    route: Route
    headers: Mapping[str, str] = field(default_factory=dict)
    paced: bool = True


def get(
    url: str,
    home: Home | None = None,
    *,
    admit: Callable[[str], timedelta] | None = None,
    follows: bool = False,
) -> tuple[str, Reply]:
    """The last address and its answer, which is final: a 2xx or a 4xx. Raises FetchError.

    `admit` is asked before each request. It may refuse it, and says what pause the host wants.
    `follows` says that an earlier answer named this address, as a redirect does.
    """
    for _hop in range(MOST_REDIRECTS + 1):
        try:
            reply = _request(url, home, admit, FOLLOWING_PATIENCE if follows else pacing.patience())
        except Busy as busy:
            if follows:  # waiting would start from the first address again, for ever
                raise Unavailable(_("The site asks for too long a pause.")) from busy
            raise
        except (outbound.Forbidden, outbound.TooLarge) as failure:
            raise Unreadable(str(failure)) from failure
        except outbound.Failure as failure:
            raise Unavailable(str(failure)) from failure
        if reply.status not in _REDIRECTS:
            return url, reply
        if not (url := resolved(url, reply.headers.get("Location", ""))):
            raise Unreadable(_("It redirects to something that is no web address."))
        follows = True
    raise Unreadable(_("It redirects too often."))


def answered(url: str, status: int) -> str:
    return _("%(host)s answered %(status)d.") % {"host": host_of(url), "status": status}


def _request(
    url: str,
    home: Home | None,
    admit: Callable[[str], timedelta] | None,
    patience: timedelta,
) -> Reply:
    if not resolved("", url):
        raise Unreadable(_("Give a full address that starts with https:// or http://."))
    if home is None or home.origin != origin_of(url):
        home = Home("", to_sources())
    outbound.check(url, home.route)
    gap = max(admit(url) if admit else timedelta(), pacing.usual_gap() * home.paced)
    pacing.take_turn(host_of(url), gap, patience)
    headers = {"User-Agent": user_agent(), "Accept-Encoding": "gzip", **home.headers}
    reply = outbound.request(
        "GET", url, headers=headers, seconds=SECONDS, limit=MOST_BYTES, route=home.route
    )
    if wait := reply.retry_after or UNTOLD_WAIT * (reply.status == 429):
        pacing.hold(host_of(url), wait)
    if reply.status >= 500 or reply.status in (407, 408, 429):
        raise Unavailable(answered(url, reply.status))
    return reply
