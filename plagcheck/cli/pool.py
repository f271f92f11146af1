"""Spreads a command's work over the processor's cores, in bounded memory."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from plagcheck.cli.errors import CommandError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Larger batches spread the fixed cost of a commit; they hold more memory, and locks for longer.
BATCH_ITEMS = 256
BATCH_BYTES = 4 * 2**20
_BATCHES_PER_PROCESS = 3  # handed out ahead, so that no process waits for the next
_NICENESS = 15  # behind the workers


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def batches(
    items: Iterable[Item], size: Callable[[Item], int] = lambda _: 0
) -> Iterator[list[Item]]:
    """They start small and grow, so that a few slow files still reach every core."""
    batch: list[Item] = []
    most, held = 1, 0
    for item in items:
        batch.append(item)
        held += size(item)
        if len(batch) >= most or held >= BATCH_BYTES:
            yield batch
            batch, most, held = [], min(most + most // 2 + 1, BATCH_ITEMS), 0
    if batch:
        yield batch


def in_parallel(
    work: Callable[[Item], Result], items: Iterable[Item], processes: int, *, polite: bool = False
) -> Iterator[Result]:
    """`map` in forked processes. Polite ones give way to a service on the same machine."""
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _enter, (polite,))
    waiting: deque[Future[Result]] = deque()
    try:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) >= processes * _BATCHES_PER_PROCESS:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenProcessPool as error:
        raise CommandError(
            "A process was killed, perhaps for lack of memory. Try again with fewer --processes."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _enter(polite: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent lets running batches finish
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if polite:
        os.nice(_NICENESS)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
