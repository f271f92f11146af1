"""The one HTTP client, for addresses that other people choose.

It follows no redirect, uses no proxy, and refuses every address that is not public unless the
operator has listed the host. It connects to the very address that it checked, so a name cannot
resolve one way for the check and another for the request.
"""

import io
import ipaddress
import json
import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from http.client import HTTPException
from typing import IO, Any, NamedTuple
from urllib.parse import quote, urlsplit

from django.conf import settings
from urllib3 import HTTPHeaderDict, HTTPResponse
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, ProtocolError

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

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError) as error:
            raise Failure("The answer is not JSON.") from error


class _Target(NamedTuple):
    secure: bool
    host: str
    port: int
    path: str


def check(url: str) -> None:
    """Raises Forbidden for what is wrong on the face of a URL. It asks no name server."""
    host = _parse(url).host
    if host == "localhost" or host.endswith(".localhost"):
        _permit(host, "127.0.0.1")
    with suppress(socket.gaierror):
        for *_, address in socket.getaddrinfo(host, None, flags=socket.AI_NUMERICHOST):
            _permit(host, str(address[0]))


def request(
    method: str,
    url: str,
    *,
    headers: Mapping[str, str] | None = None,
    body: bytes | None = None,
    seconds: float = SECONDS,
    limit: int = REPLY_BYTES,
    into: IO[bytes] | None = None,
) -> Reply:
    """An answer of any status, or Failure. With `into`, the body goes there. `limit=0` skips it."""
    target, sink = _parse(url), into or io.BytesIO()
    deadline = time.monotonic() + seconds
    try:
        with (
            _connect(target, deadline) as plain,
            _cut_off(plain, deadline),
            closing(_connection(plain, target)) as connection,
        ):
            sent = {"User-Agent": "plagcheck", **(headers or {})}
            connection.request(method, target.path, body, sent, preload_content=False)
            with connection.getresponse() as response:
                _copy(response, sink, limit)
    except ProtocolError as error:
        raise Failure("The answer broke off before its end.") from error
    except (OSError, HTTPException, HTTPError, ValueError) as error:
        cause = getattr(error, "strerror", None) or type(error).__name__
        raise Failure(f"{target.host} could not be reached: {cause}.") from error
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


def _permit(host: str, address: str) -> None:
    listed = {name.lower().strip("[]") for name in settings.ALLOWED_PRIVATE_HOSTS}
    if host not in listed and not is_public(address):
        raise Forbidden(
            f"{host} is not a public address. "
            "The operator can allow it in PLAGCHECK_ALLOWED_PRIVATE_HOSTS."
        )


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
        raise Forbidden("Give a full address that starts with https:// or http://.")
    if parts.username is not None:
        raise Forbidden("The address may not hold a user name or a password.")
    return _Target(parts.scheme == "https", host, port, path)


def _connect(target: _Target, deadline: float) -> socket.socket:
    found = socket.getaddrinfo(target.host, target.port, type=socket.SOCK_STREAM)
    addresses = [str(entry[4][0]) for entry in found]
    for address in addresses:
        _permit(target.host, address)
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
                raise Failure("No complete answer came in time.")


class _Plain(HTTPConnection):
    """Speaks over a socket that the guard has opened, and so looks up no name itself."""

    checked: socket.socket

    def _new_conn(self) -> socket.socket:
        return self.checked


class _Secure(_Plain, HTTPSConnection):
    pass


def _connection(plain: socket.socket, target: _Target) -> HTTPConnection:
    connection = (
        _Secure(target.host, target.port, timeout=None, ssl_context=_tls())
        if target.secure
        else _Plain(target.host, target.port, timeout=None)
    )
    connection.checked = plain
    return connection


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _copy(response: HTTPResponse, sink: IO[bytes], limit: int) -> None:
    size = 0
    while limit and (data := response.read(2**16)):
        size += len(data)
        if size > limit:
            raise TooLarge(f"The answer is larger than {limit:,} bytes.")
        sink.write(data)
