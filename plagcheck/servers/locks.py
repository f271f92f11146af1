"""File locks in the data folder. The system frees them when a process ends, however it ends."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from config.folder import data_dir
from plagcheck.servers.privacy import private


@contextmanager
def lock_file(name: str) -> Iterator[IO[bytes]]:
    with open(data_dir() / f"{name}.lock", "ab", opener=private) as file:
        yield file


@contextmanager
def exclusively(name: str) -> Iterator[None]:
    with lock_file(name) as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def try_exclusive(file: IO[bytes]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
