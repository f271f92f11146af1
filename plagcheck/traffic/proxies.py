"""The outbound proxy, from the usual variables: HTTPS_PROXY, HTTP_PROXY and NO_PROXY."""

import urllib.request
from base64 import b64encode
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from urllib3.util import parse_url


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
    secret = b64encode(unquote_to_bytes(parts.auth or "")).decode()
    headers = {"Proxy-Authorization": f"Basic {secret}"} if secret else {}
    return Proxy(parts.host.strip("[]"), parts.port or 80, headers)
