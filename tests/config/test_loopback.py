"""The guard is tried with the events that sockets raise, so a broken one sends nothing either."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "event",
    [
        ("socket.connect", None, ("192.0.2.1", 443)),
        ("socket.connect", None, ("2001:db8::1", 443, 0, 0)),
        ("socket.sendto", None, ("192.0.2.1", 53)),
        ("socket.getaddrinfo", "search.example", 443, 0, 0, 0),
        ("socket.gethostbyaddr", "192.0.2.1"),
    ],
)
def test_nothing_beyond_loopback_is_reached(event):
    with pytest.raises(OSError, match="beyond loopback"):
        sys.audit(*event)


def test_the_guard_holds_in_the_processes_that_tests_start():
    program = "import sys; sys.audit('socket.connect', None, ('192.0.2.1', 443))"
    child = subprocess.run([sys.executable, "-P", "-c", program], capture_output=True, text=True)
    assert "beyond loopback" in child.stderr
