"""Child processes that are restarted when they end, and never outlive their parent."""

import ctypes
import logging
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from plagcheck.servers.errors import ServerError

log = logging.getLogger(__name__)

STOP_SECONDS = 6  # for requests to finish; under the 10 that Docker waits before it kills
# A child that ends this often within a minute will not be mended by another restart.
MOST_RESTARTS = 10
_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None)


def stop_request() -> threading.Event:
    """Is set by Ctrl-C, SIGTERM and a closed terminal."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN or number != signal.SIGHUP:  # nohup
            # From a thread: the handler may have interrupted `wait` while it held the event's lock.
            signal.signal(number, lambda *_: threading.Thread(target=stopping.set).start())
    return stopping


def _tie_to_parent() -> None:
    # The terminal sends these to every process, but the parent stops its children in order.
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
    if sys.platform == "linux":
        _LIBC.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


@dataclass
class Child:
    name: str
    command: Sequence[str]
    pass_fds: Sequence[int] = ()
    own_group: bool = False
    """Spares it the terminal's Ctrl-C, so that it stops after those who depend on it."""
    process: "subprocess.Popen[bytes] | None" = None
    starts: list[float] = field(default_factory=list)

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def start(self) -> None:
        if not self.is_running:
            self.process = subprocess.Popen(
                self.command,
                cwd="/",  # Celery and gunicorn import from the current folder before ours
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # banners; logs go to standard error
                pass_fds=self.pass_fds,
                start_new_session=self.own_group,
                preexec_fn=_tie_to_parent,
            )

    def ensure_running(self) -> None:
        if self.is_running:
            return
        now = time.monotonic()
        self.starts = [start for start in self.starts if start > now - 60] + [now]
        if len(self.starts) > MOST_RESTARTS:
            raise ServerError(f"The {self.name} keeps stopping; its messages above say why.")
        if self.process:
            log.warning("The %s stopped; starting it again.", self.name)
        self.start()


@contextmanager
def stopped_together(children: Sequence[Child]) -> Iterator[None]:
    try:
        yield
    finally:
        processes = [child.process for child in children if child.process]
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + STOP_SECONDS
        for process in processes:
            try:
                process.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
