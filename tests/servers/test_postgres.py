"""The embedded Postgres, when it runs but does not answer."""

import threading
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
import pytest

from config.folder import socket_link
from plagcheck.servers import health
from plagcheck.servers.postgres import Postgres
from plagcheck.servers.supervisor import Supervisor
from tests.support.installation import wait_for


@pytest.fixture(scope="module")
def postgres(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PLAGCHECK_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        with Postgres().in_use() as server:
            with connect() as connection:
                connection.execute("CREATE TABLE essay AS SELECT 'kept' AS text")
            patch.setattr(health, "TRIES", 2)
            patch.setattr(health, "PAUSE_SECONDS", 0.05)
            patch.setattr(health, "SHUTDOWN_SECONDS", 0.5)
            yield server


def connect():
    return health.connect(socket_link("postgres").resolve())


def process_of(postgres):
    return psutil.Process(int((postgres.cluster / "postmaster.pid").read_text().split()[0]))


def essays():
    with suppress(psycopg.OperationalError), connect() as connection:
        return connection.execute("SELECT text FROM essay").fetchall()


def lose_shared_memory(postgres):
    for segment in (postgres.cluster / "pg_dynshmem").iterdir():
        segment.unlink()
    with pytest.raises(psycopg.OperationalError, match="shared memory"):
        connect()


@contextmanager
def watched(postgres):
    supervisor = Supervisor(threading.Event(), postgres, [])
    watcher = threading.Thread(target=supervisor.watch_postgres)
    watcher.start()
    try:
        yield supervisor
    finally:
        supervisor.stopping.set()
        watcher.join()


def test_it_keeps_nothing_where_systemd_would_remove_it(postgres):
    server = process_of(postgres)
    for process in (server, *server.children()):
        with suppress(FileNotFoundError, ProcessLookupError):
            assert "/dev/shm" not in Path(f"/proc/{process.pid}/maps").read_text()
    with connect() as connection:
        assert connection.execute("SHOW dynamic_shared_memory_type").fetchone() == ("mmap",)


@pytest.mark.parametrize("fault", ["refuses", "hangs"])
def test_the_supervisor_replaces_a_server_that_does_not_answer(postgres, fault, monkeypatch):
    old = process_of(postgres)
    if fault == "refuses":
        lose_shared_memory(postgres)
    else:
        monkeypatch.setattr(health, "CONNECT_SECONDS", 2)
        monkeypatch.setattr(health, "TRIES", 1)
        old.suspend()
    with watched(postgres) as supervisor:
        wait_for(lambda: postgres.child.poll() is not None)
    supervisor.stopping.clear()
    supervisor.revive()
    assert (essays(), process_of(postgres) == old) == ([("kept",)], False)


def test_a_server_that_is_only_full_is_left_alone(postgres):
    old = process_of(postgres)
    with ExitStack() as crowd:
        with pytest.raises(psycopg.OperationalError, match="too many clients"):
            while True:
                crowd.enter_context(connect())
        postgres.end_if_silent()
    assert (wait_for(essays), process_of(postgres)) == ([("kept",)], old)


def test_a_command_replaces_a_broken_server_that_it_finds(postgres):
    lose_shared_memory(postgres)
    with Postgres().in_use() as second:
        assert essays() == [("kept",)]
    postgres.child = second.child
