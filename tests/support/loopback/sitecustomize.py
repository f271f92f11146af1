"""Keeps a Python process from looking up, or sending to, anything beyond loopback.

`tests/settings.py` runs this, and puts its folder on PYTHONPATH, from where every Python that the
tests start imports it by itself.
"""

import ipaddress
import socket
import sys

_REFUSAL = "The tests may not reach beyond loopback"
_LOOK_UPS = {"socket.getaddrinfo", "socket.gethostbyname"}
_SENDING = {"socket.connect", "socket.sendto", "socket.sendmsg"}
_WATCHED = _LOOK_UPS | _SENDING | {"socket.gethostbyaddr"}


def _number(host):
    """None for a name."""
    try:
        return ipaddress.ip_address(host if ":" in host else socket.inet_aton(host))
    except (ValueError, OSError):
        return None


def _is_local(host):
    if (number := _number(host)) is None:
        return host in ("", "localhost")
    number = getattr(number, "ipv4_mapped", None) or number
    return number.is_loopback or number.is_unspecified


def _guard(event, arguments):
    if event not in _WATCHED:
        return
    if event in _SENDING:
        address = arguments[1]
        is_internet = isinstance(address, tuple) and isinstance(address[0], str)
        if is_internet and not _is_local(address[0]):
            raise PermissionError(13, f"{_REFUSAL}: {address[0]}")
        return
    host = arguments[0].decode() if isinstance(arguments[0], bytes) else arguments[0] or ""
    asks_nobody = event in _LOOK_UPS and _number(host) is not None
    if not (asks_nobody or _is_local(host)):
        raise socket.gaierror(socket.EAI_NONAME, f"{_REFUSAL}: {host}")


sys.addaudithook(_guard)
