"""The outbound proxy, from the usual variables: HTTPS_PROXY, HTTP_PROXY and NO_PROXY."""

import urllib.request
from typing import NamedTuple
from urllib.parse import unquote

from urllib3.util import make_headers, parse_url


class Proxy(NamedTuple):
    host: str
    port: int
    headers: dict[str, str]


def proxy_for(host: str, secure: bool) -> Proxy | None:
    """Raises ValueError, without quoting the variable: it may hold a password."""
    scheme = "https" if secure else "http"
    address = urllib.request.getproxies().get(scheme)
    if not address or urllib.request.proxy_bypass(host):
        return None
    wrong = ValueError(f"{scheme.upper()}_PROXY must be like http://user:password@host:3128.")
    try:
        parts = parse_url(address if "://" in address else f"http://{address}")
    except ValueError:
        raise wrong from None
    if parts.scheme != "http" or not parts.host:
        raise wrong
    headers = make_headers(proxy_basic_auth=unquote(parts.auth)) if parts.auth else {}
    return Proxy(parts.host.strip("[]"), parts.port or 80, headers)
