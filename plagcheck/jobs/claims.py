"""Claims on names, as Postgres advisory locks.

A claim ends with its connection, so the job of a worker that was killed is free again at once,
with no lease to wait out.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from django.db import Error, connection

WORKER_SESSION = "plagcheck worker"  # how its application_name starts


@contextmanager
def claim_any(names: Iterable[str]) -> Iterator[bool]:
    """Hold the first of the names that is free. False if none is."""
    for name in names:
        with claim_free([name]) as held:
            if held:
                yield True
                return
    yield False


@contextmanager
def claim_free(names: Sequence[str]) -> Iterator[list[str]]:
    """Hold all of the names that are free."""
    held = _call("pg_try_advisory_lock", names)
    session = connection.connection
    try:
        yield held
    finally:
        if connection.connection is session:
            try:
                _call("pg_advisory_unlock", held)
            except Error:
                connection.close()


def _call(function: str, names: Sequence[str]) -> list[str]:
    if not names:
        return []
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT name FROM unnest(%s::text[]) AS name"
            f" WHERE {function}(hashtextextended(name, 0))",
            [list(names)],
        )
        return [name for (name,) in cursor.fetchall()]


def any_held() -> bool:
    """Whether some worker is at work in this database."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)"
            " WHERE locktype = 'advisory' AND datname = current_database()"
            " AND starts_with(application_name, %s) LIMIT 1",
            [WORKER_SESSION],
        )
        return bool(cursor.rowcount)
