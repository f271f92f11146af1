"""Keeps parsers out of the calling process.

A child runs `plagcheck.extract.child` and is used again for the next file, since starting Python
costs more than reading an essay. It ends when its input closes, so it never outlives its parent
for longer than one file.
"""

import atexit
import contextlib
import json
import os
import resource
import signal
import subprocess
import sys
from typing import Any

from plagcheck.extract import limits, refusals
from plagcheck.extract.result import Extracted, ExtractError
from plagcheck.structure import from_json

COMMAND = [sys.executable, "-P", "-m", "plagcheck.extract.child"]

# A parser gets no secret of the installation, only what it needs to start.
_INHERITED = ("PATH", "HOME", "LANG", "LC_", "LD_", "DYLD_", "PYTHON", "TESSDATA", "TMPDIR")
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_THREAD_LIMIT": "1"}

_OUT_OF_TIME = (signal.SIGPROF, signal.SIGALRM)
_CRASHES = (signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT, signal.SIGILL, signal.SIGTRAP)
_KIB = 1 if sys.platform == "darwin" else 1024  # the unit of a process's peak memory

Child = subprocess.Popen[bytes]
_idle: list[Child] = []


def parse(kind: str, data: bytes) -> Extracted:
    answer = _ask(_take(), kind, data) or _ask(_start(), kind, data)
    if answer is None:
        # Not the file's fault, so no ExtractError: a job that meets this is tried again.
        raise ChildProcessError("The process that reads documents did not start, or was stopped.")
    if "error" in answer:
        raise ExtractError(*answer["error"])
    return Extracted(
        answer["text"], answer["flags"], answer["notices"], from_json(answer["structure"])
    )


@atexit.register
def stop() -> None:
    while _idle:
        _end(_idle.pop())


def _take() -> Child:
    try:
        return _idle.pop()
    except IndexError:
        return _start()


def _start() -> Child:
    inherited = {key: value for key, value in os.environ.items() if key.startswith(_INHERITED)}
    inherited["PYTHONPATH"] = os.pathsep.join(sys.path)  # the same code, however it was found
    return subprocess.Popen(
        COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=inherited | _ONE_THREAD
    )


def _ask(child: Child, kind: str, data: bytes) -> dict[str, Any] | None:
    """None if the child was ended by something other than this file."""
    assert child.stdin and child.stdout
    try:
        with contextlib.suppress(BrokenPipeError):
            child.stdin.write(f"{kind} {len(data)}\n".encode())
            child.stdin.write(data)
            child.stdin.flush()
        line = child.stdout.readline()
    except BaseException:
        _end(child)
        raise
    if not line.endswith(b"\n"):
        _blame(child)
        return None
    answer: dict[str, Any] = json.loads(line)
    if answer["spent"]:
        _end(child)
    else:
        _idle.append(child)
    return answer


def _blame(child: Child) -> None:
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    _end(child)
    if -child.returncode in _OUT_OF_TIME:
        raise limits.too_complex()
    if -child.returncode in _CRASHES:
        # Native code aborts when it is refused memory, typically while doubling a buffer.
        # A child's peak starts from that of its parent.
        inherited = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        starved = usage.ru_maxrss > max(inherited, limits.MAX_MEMORY_BYTES / 3 / _KIB)
        raise limits.too_complex() if starved else refusals.corrupt()


def _end(child: Child) -> None:
    child.kill()
    with contextlib.suppress(BrokenPipeError), child:
        pass


def _disown() -> None:
    """A forked process must not talk on its parent's pipes, nor keep them open."""
    while _idle:
        child = _idle.pop()
        child.returncode = 0
        _end(child)


os.register_at_fork(after_in_child=_disown)
