"""The process that parses. It reads `KIND LENGTH`, a newline and a file, and answers in JSON."""

import contextlib
import gc
import json
import os
import resource
import signal
import sys
from dataclasses import fields
from typing import Any

import psutil

from plagcheck.extract import formats, limits, refusals
from plagcheck.extract.result import ExtractError
from plagcheck.extract.transcript import Transcript

# Past this size the process asks to be replaced: it trades a restart for idle memory.
_SPENT_BYTES = 120 * 2**20
_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # parsers make many that live on, and few cycles


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a library that prints must not garble an answer
    _confine()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    while request := sys.stdin.buffer.readline():
        kind, length = request.split()
        data = sys.stdin.buffer.read(int(length))
        _set_timers(limits.MAX_CPU_SECONDS, limits.MAX_SECONDS)
        answer = parse(kind.decode(), data)
        del data
        _set_timers(0, 0)
        answer["spent"] = psutil.Process().memory_info().rss > _SPENT_BYTES
        answers.write(json.dumps(answer).encode() + b"\n")
        answers.flush()


def parse(kind: str, data: bytes) -> dict[str, Any]:
    try:
        transcript = Transcript()
        formats.read(kind, data, transcript.body)
        extracted = transcript.result()
        return {field.name: getattr(extracted, field.name) for field in fields(extracted)}
    except ExtractError as error:
        refusal = error
    except (MemoryError, RecursionError):
        refusal = limits.too_complex()
    except ImportError:
        raise  # the installation is at fault, not the file
    except Exception as error:
        print(f"The {kind} parser stopped with {type(error).__name__}.", file=sys.stderr)
        # Parsers index and unpack freely, and leave it to this line to call the file damaged.
        refusal = refusals.corrupt()
    return {"error": [refusal.code, refusal.message]}


def _confine() -> None:
    # Left to their default action, these end the process even in the middle of native code.
    fatal = {signal.SIGPROF, signal.SIGALRM, signal.SIGINT, signal.SIGPIPE}
    for number in fatal:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, fatal)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError):  # the limit is lower already, or this is macOS
        resource.setrlimit(resource.RLIMIT_DATA, (limits.MAX_MEMORY_BYTES,) * 2)


def _set_timers(cpu_seconds: float, seconds: float) -> None:
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    signal.setitimer(signal.ITIMER_REAL, seconds)


if __name__ == "__main__":
    main()
