"""The site that an address belongs to, as a person would name it."""

import re
from collections.abc import Iterable
from urllib.parse import urlsplit

_HOST = re.compile(r"[\w-]+(\.[\w-]+)*")


def site_of(url: str) -> str:
    """In ASCII, so that no name can pass for another. Empty if there is none."""
    try:
        host = (urlsplit(url).hostname or "").encode("idna").decode()
    except ValueError:
        return ""
    return host.rstrip(".").removeprefix("www.")


def site_named(typed: str) -> str:
    """From a host name or a whole address. Raises ValueError for anything else."""
    site = site_of(typed if "://" in typed else f"//{typed.removeprefix('*.')}")
    if not _HOST.fullmatch(site):
        raise ValueError(f"{typed} is not the name of a site, such as example.org.")
    return site


def is_within(url: str, sites: Iterable[str]) -> bool:
    """A site includes its subdomains."""
    host = f".{site_of(url)}"
    return any(host.endswith(f".{site}") for site in sites)
