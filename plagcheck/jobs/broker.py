"""Wake-up calls over Redis. They only say "look at the jobs", so losing one loses nothing."""

import functools
import logging
import os
import threading
import time
from contextlib import suppress
from typing import Any

from kombu import Connection
from kombu.exceptions import KombuError
from redis import RedisError

from config.celery import app

log = logging.getLogger(__name__)

ERRORS = (KombuError, RedisError, OSError)
_TASK = "plagcheck.jobs.tasks.work"
# More unanswered calls than this would wake nobody new; they would only pile up.
_MOST_WAITING = 8
_PAUSE_SECONDS = 0.1  # after a call: those that come meanwhile go out as one


def connect() -> Connection:
    """Raises one of ERRORS within seconds, also if the broker accepts and then says nothing."""
    patience = {"socket_connect_timeout": 1, "socket_timeout": 2, "max_retries": 0}
    connection = app.connection_for_write(transport_options=patience)
    connection.ensure_connection(max_retries=0)
    return connection


def wake() -> None:
    """Have a worker look at the jobs. Returns at once: no request ever waits for Redis."""
    _bell(os.getpid()).set()


@functools.cache
def _bell(process: int) -> threading.Event:
    """One for each process, since a fork leaves the thread behind."""
    bell = threading.Event()
    threading.Thread(target=_pass_on, args=[bell], name="wake", daemon=True).start()
    return bell


def _pass_on(bell: threading.Event) -> None:
    connection = None
    while bell.wait():
        bell.clear()
        try:
            connection = connection or connect()
            _call(connection)
        except Exception:
            log.debug("The broker did not answer; the job waits in the database.", exc_info=True)
            if connection:
                with suppress(*ERRORS):
                    connection.collect()
            connection = None
        time.sleep(_PAUSE_SECONDS)


def _call(connection: Connection) -> None:
    channel: Any = connection.default_channel
    if channel.queue_declare(app.conf.task_default_queue).message_count < _MOST_WAITING:
        app.send_task(_TASK, connection=connection, retry=False)
