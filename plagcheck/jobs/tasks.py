"""The one Celery task."""

import functools
import gc
import os
import signal
import socket
from contextlib import suppress
from typing import Any

import psutil
from celery.signals import worker_init, worker_process_init, worker_shutting_down
from django.conf import settings

from config.celery import app
from plagcheck.jobs.broker import wake
from plagcheck.jobs.process import JobProcess

# A task returns this often, so that a process that has grown can be replaced between two jobs.
TURN_SECONDS = 2.0
# On a busy machine, uploads and pages go first. The papers that gather meanwhile share their runs.
NICENESS = 8
_STOP = signal.SIGUSR2
_STOP_SECONDS = 3  # for a job to get back from a long call into C


@app.task
def work() -> None:
    if _process().work(TURN_SECONDS):
        wake()
    if _process().stopping:
        os._exit(0)


@functools.cache
def _process() -> JobProcess:
    # The pool has one process more than there are slots, and that one is free for uploads.
    pool = f"{socket.gethostname()} {os.getppid()}"
    return JobProcess([f"slot {number} of {pool}" for number in range(settings.WORKERS)])


@worker_init.connect
def _before_forking(**_: Any) -> None:
    gc.freeze()  # keeps shared pages shared, and spares each collection all that was imported


@worker_process_init.connect
def _prepare_process(**_: Any) -> None:
    os.nice(NICENESS)
    signal.signal(_STOP, _stop_process)


def _stop_process(*_: object) -> None:
    _process().stop()
    if not _process().working:
        os._exit(0)


@worker_shutting_down.connect
def _stop_pool(**_: Any) -> None:
    """Celery would wait for the jobs, and then for the broker. Neither holds anything to save."""
    pool = psutil.Process().children()
    for process in pool:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(_STOP)
    psutil.wait_procs(pool, _STOP_SECONDS)
    os._exit(0)
