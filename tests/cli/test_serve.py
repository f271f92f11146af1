"""What `serve` says and leaves behind. tests/end_to_end/test_faults.py tries to break it."""

import os
import shutil
import signal
import socket
import stat

import psutil
import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from plagcheck.cli import schema
from plagcheck.cli.errors import CommandError
from plagcheck.servers import sockets
from plagcheck.servers.errors import ServerError
from plagcheck.servers.privacy import close_folder
from tests.support.installation import wait_for


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_it_runs_closed_and_calm_and_ctrl_c_leaves_nothing(installation):
    installation.data.mkdir()
    installation.data.chmod(0o777)
    installation.serve()
    links = list(installation.data.glob("*.socket"))
    folders = [link.resolve() for link in links]
    assert len(folders) == 2
    assert not [
        path for path in (installation.data, *installation.data.iterdir()) if mode(path) & 0o077
    ]
    processes = installation.processes()
    ports = {c.laddr.port for process in processes for c in process.net_connections("inet")}
    assert ports == {int(installation.url.rpartition(":")[2])}

    second = installation.run("serve", "--port", "0")
    assert (second.returncode, "is in use" in second.stderr) == (1, True)
    assert installation.is_ready()

    os.killpg(installation.server.pid, signal.SIGINT)
    assert installation.server.wait(60) == 0
    wait_for(lambda: not any(map(is_alive, processes)))
    assert not any(folder.exists() for folder in folders)
    said = [line for line in installation.output.splitlines() if line]
    assert len(said) == 4, installation.output


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_port_that_is_taken_is_named(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = installation.run("serve", "--port", port)
    assert done.returncode == 1
    assert done.stderr == (
        f"plagcheck: Port {port} is in use by another program. Choose another with --port.\n"
    )


def test_data_that_is_newer_than_the_code_is_left_alone(db):
    MigrationRecorder(connection).record_applied("reports", "9999_future")
    with pytest.raises(CommandError, match=r"newer than this version.*reports.9999_future"):
        schema.upgrade()


def test_a_folder_with_other_things_in_it_is_not_closed(tmp_path, capsys):
    (tmp_path / "holiday.jpg").touch()
    tmp_path.chmod(0o755)
    close_folder(tmp_path)
    assert (mode(tmp_path), "chmod 700" in capsys.readouterr().err) == (0o755, True)
    tmp_path.chmod(0o777)
    with pytest.raises(ServerError, match="Every user may write"):
        close_folder(tmp_path)


def test_a_socket_folder_comes_back_in_its_place_and_a_copy_gets_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("PLAGCHECK_DATA_DIR", str(tmp_path / "first"))
    first = sockets.socket_folder("valkey")
    first.rmdir()
    assert sockets.socket_folder("valkey") == first

    shutil.copytree(tmp_path / "first", tmp_path / "copy", symlinks=True)
    monkeypatch.setenv("PLAGCHECK_DATA_DIR", str(tmp_path / "copy"))
    assert sockets.socket_folder("valkey") != first
    sockets.remove_socket_folder("valkey")
    first.rmdir()
