"""Whether the embedded Postgres answers. A process that runs is no proof of that."""

import re
import time
from pathlib import Path
from typing import Any

import psycopg

SOCKET = ".s.PGSQL.5432"

# These trade the time that a broken server is down against restarting one that is only busy.
TRIES = 4
PAUSE_SECONDS: float = 5
CONNECT_SECONDS = 15
SHUTDOWN_SECONDS: float = 30  # after which it is killed, and recovers from its log

# Refusals that pass by themselves, or that a restart would not mend. The server speaks English.
_SOUND_REFUSAL = re.compile(
    "the database system is|too many clients|connection slots|No space left"
)


def connect(sockets: Path) -> psycopg.Connection[Any]:
    return psycopg.connect(
        host=str(sockets),
        port=5432,
        user="plagcheck",
        dbname="postgres",
        autocommit=True,
        connect_timeout=CONNECT_SECONDS,
    )


def is_silent(sockets: Path) -> bool:
    """False at once for a sound server. A socket that is gone is no fault of the server's."""
    for attempt in range(TRIES):
        time.sleep(PAUSE_SECONDS if attempt else 0)
        try:
            connect(sockets).close()
        except psycopg.OperationalError as error:
            if (sockets / SOCKET).exists() and not _SOUND_REFUSAL.search(str(error)):
                continue
        return False
    return True
