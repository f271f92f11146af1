"""The one HTTP client, for addresses that other people choose.

It follows no redirect, and refuses every address that is not public unless the operator has
listed the host. It connects to the very address that it checked, so a name cannot resolve one way
for the check and another for the request. A proxy is the exception: it looks the name up again.
"""

import io
import ipaddress
import json
import socket
import ssl
import threading
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from email.utils import parsedate_to_datetime
from functools import cache
from http.client import HTTPException
from typing import IO, Any, NamedTuple
from urllib.parse import quote, urlsplit

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from urllib3 import HTTPHeaderDict, HTTPResponse
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, ProtocolError

from plagcheck.traffic.proxies import Proxy, proxy_for

SECONDS = 15.0  # for a whole exchange: longer spares slow receivers, and holds a worker longer
CONNECT_SECONDS = 5.0  # for each of a name's addresses, so that a dead one leaves time for the next
REPLY_BYTES = 2**20
_PORTS = {"http": 80, "https": 443}
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


class Failure(Exception):
    """No complete answer came. The message says why, and holds no secret."""


class Forbidden(Failure):
    """Nothing was sent: the address is malformed or not public."""


class TooLarge(Failure):
    pass


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: HTTPHeaderDict
    body: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    @property
    def retry_after(self) -> timedelta:
        """How long the server asks to be left in peace."""
        header = self.headers.get("Retry-After", "").strip()
        try:
            if header.isdecimal():
                return timedelta(seconds=int(header))
            return max(parsedate_to_datetime(header) - timezone.now(), timedelta())
        except (ValueError, TypeError, OverflowError):
            return timedelta()

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError) as error:
            raise Failure(_("The answer is not JSON.")) from error


@dataclass(frozen=True, slots=True)
class Route:
    """Where a request may go, and by which way."""

    private_hosts: Collection[str]
    setting: str
    """The variable in which the operator can list one more."""
    proxied: bool = False
    """Hosts that are not listed are reached through the environment's proxy, if it has one."""
    trusted: bool = False
    """The operator gave this very address."""

    def lists(self, host: str) -> bool:
        return host in {name.lower().strip("[]") for name in self.private_hosts}

    def permit(self, host: str, address: str) -> None:
        if not (self.trusted or self.lists(host) or is_public(address)):
            message = _(
                "%(host)s is not a public address. The operator can allow it in %(setting)s."
            )
            raise Forbidden(message % {"host": host, "setting": self.setting})


def to_receivers() -> Route:
    """For webhooks and LMSs."""
    return Route(settings.ALLOWED_PRIVATE_HOSTS, "PLAGCHECK_ALLOWED_PRIVATE_HOSTS")


class _Target(NamedTuple):
    secure: bool
    host: str
    port: int
    path: str

    @property
    def plain_url(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"http://{host}{'' if self.port == 80 else f':{self.port}'}{self.path}"


def check(url: str, route: Route | None = None) -> None:
    """Raises Forbidden for what is wrong on the face of a URL. It asks no name server."""
    host, route = _parse(url).host, route or to_receivers()
    if host == "localhost" or host.endswith(".localhost"):
        route.permit(host, "127.0.0.1")
    with suppress(socket.gaierror):
        for *_kind, address in socket.getaddrinfo(host, None, flags=socket.AI_NUMERICHOST):
            route.permit(host, str(address[0]))


def request(
    method: str,
    url: str,
    *,
    headers: Mapping[str, str] | None = None,
    body: bytes | None = None,
    seconds: float = SECONDS,
    limit: int = REPLY_BYTES,
    into: IO[bytes] | None = None,
    route: Route | None = None,
) -> Reply:
    """An answer of any status, or Failure. With `into`, the body goes there. `limit=0` skips it."""
    target, sink = _parse(url), into or io.BytesIO()
    deadline, route = time.monotonic() + seconds, route or to_receivers()
    sent, path = {"User-Agent": "plagcheck", **(headers or {})}, target.path
    proxy = None
    if route.proxied and not route.lists(target.host):
        check(url, route)
        proxy = _proxy(target)
    if proxy and not target.secure:
        sent, path = sent | proxy.headers, target.plain_url
    try:
        with (
            _connect(target, route, proxy, deadline) as plain,
            _cut_off(plain, deadline),
            closing(_connection(plain, target, proxy)) as connection,
        ):
            connection.request(method, path, body, sent, preload_content=False)
            with connection.getresponse() as response:
                _copy(response, sink, limit)
    except ProtocolError as error:
        raise Failure(_("The answer broke off before its end.")) from error
    except (OSError, HTTPException, HTTPError, ValueError) as error:
        cause = getattr(error, "strerror", None) or type(error).__name__
        message = (
            _("%(host)s could not be reached through the proxy: %(cause)s.")
            if proxy
            else _("%(host)s could not be reached: %(cause)s.")
        )
        raise Failure(message % {"host": target.host, "cause": cause}) from error
    kept = sink.getvalue() if into is None and isinstance(sink, io.BytesIO) else b""
    return Reply(response.status, response.headers, kept)


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        # These forms carry an IPv4 address, which is where the packets end up.
        nat64 = ipaddress.IPv4Address(ip.packed[-4:]) if ip in _NAT64 else None
        if inner := ip.ipv4_mapped or ip.sixtofour or nat64:
            return is_public(str(inner))
        if ip.is_site_local:
            return False
    return ip.is_global and not (ip.is_multicast or ip.is_reserved)


def _parse(url: str) -> _Target:
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode().rstrip(".")
        port = parts.port or _PORTS[parts.scheme]
        path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        path = quote(path, safe="%/?:@!$&'()*+,;=[]")
    except (ValueError, KeyError):
        host = ""
    if not host or parts.scheme not in _PORTS or not url.isprintable() or " " in host:
        raise Forbidden(_("Give a full address that starts with https:// or http://."))
    if parts.username is not None:
        raise Forbidden(_("The address may not hold a user name or a password."))
    return _Target(parts.scheme == "https", host, port, path)


def _proxy(target: _Target) -> Proxy | None:
    try:
        return proxy_for(target.host, target.secure)
    except ValueError as error:
        raise Failure(str(error)) from None


def _connect(target: _Target, route: Route, proxy: Proxy | None, deadline: float) -> socket.socket:
    if proxy and settings.PROXY_GUARDS:
        return _dial(proxy.host, proxy.port, deadline)
    found = socket.getaddrinfo(target.host, target.port, type=socket.SOCK_STREAM)
    addresses = [str(entry[4][0]) for entry in found]
    for address in addresses:
        route.permit(target.host, address)
    if proxy:
        return _dial(proxy.host, proxy.port, deadline)
    for address in addresses[:-1]:
        with suppress(OSError):
            return _dial(address, target.port, deadline)
    return _dial(addresses[-1], target.port, deadline)


def _dial(address: str, port: int, deadline: float) -> socket.socket:
    left = max(deadline - time.monotonic(), 0.001)
    plain = socket.create_connection((address, port), min(left, CONNECT_SECONDS))
    plain.settimeout(None)  # from here on, `_cut_off` keeps the time
    return plain


@contextmanager
def _cut_off(plain: socket.socket, deadline: float) -> Iterator[None]:
    """Ends the exchange at the deadline. A socket's timeout restarts with every byte."""
    expired = threading.Event()

    def cut() -> None:
        expired.set()
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    with plain.dup() as handle:  # TLS takes the original over
        timer = threading.Timer(deadline - time.monotonic(), cut)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if expired.is_set():
                raise Failure(_("No complete answer came in time."))


class _Plain(HTTPConnection):
    """Speaks over a socket that the guard has opened, and so looks up no name itself."""

    checked: socket.socket

    def _new_conn(self) -> socket.socket:
        return self.checked


class _Secure(_Plain, HTTPSConnection):
    pass


def _connection(plain: socket.socket, target: _Target, proxy: Proxy | None) -> HTTPConnection:
    connection = (
        _Secure(target.host, target.port, timeout=None, ssl_context=_tls())
        if target.secure
        else _Plain(target.host, target.port, timeout=None)
    )
    connection.checked = plain
    if proxy and target.secure:
        connection.set_tunnel(target.host, target.port, proxy.headers)
    return connection


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _copy(response: HTTPResponse, sink: IO[bytes], limit: int) -> None:
    size = 0
    while limit and (data := response.read(2**16)):
        size += len(data)
        if size > limit:
            raise TooLarge(_("The answer is larger than %s bytes.") % f"{limit:,}")
        sink.write(data)
