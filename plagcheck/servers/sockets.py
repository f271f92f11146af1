"""Private folders for the embedded servers' sockets. The servers open no TCP port."""

import hashlib
import os
import shutil
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

from config.folder import socket_link


def socket_folder(server: str, owner: int | None = None) -> Path:
    """The folder that the data folder's link names, or a new one if that is not ours."""
    owner = os.geteuid() if owner is None else owner
    if folder := _linked(server):
        # Cleaners of /tmp remove it, and the running processes know it by this path.
        with suppress(OSError):
            folder.mkdir(mode=0o700)
            os.chown(folder, owner, -1)
        with suppress(OSError):
            found = folder.lstat()
            if (found.st_uid, found.st_mode & ~stat.S_ISGID) == (owner, stat.S_IFDIR | 0o700):
                return folder
    base = _reachable(tempfile.gettempdir())
    folder = Path(tempfile.mkdtemp(prefix=_prefix(server), dir=base)).resolve()
    os.chown(folder, owner, -1)
    socket_link(server).unlink(missing_ok=True)
    socket_link(server).symlink_to(folder)
    return folder


def _prefix(server: str) -> str:
    """Names the data folder: a copy of it has the same links, and must not follow them."""
    return f"plagcheck-{hashlib.sha256(bytes(socket_link(server))).hexdigest()[:8]}-"


def _linked(server: str) -> Path | None:
    link = socket_link(server)
    if link.is_symlink() and link.readlink().name.startswith(_prefix(server)):
        return link.readlink()
    return None


def _reachable(base: str) -> str:
    return base if len(base) < 50 and open_to_all(Path(base)) else "/tmp"


def open_to_all(path: Path) -> bool:
    return all(part.stat().st_mode & 0o001 for part in (path, *path.parents))


def remove_socket_folder(server: str) -> None:
    if folder := _linked(server):
        shutil.rmtree(folder, ignore_errors=True)
    socket_link(server).unlink(missing_ok=True)
