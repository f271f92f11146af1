"""Closes the data folder to other local users, also one that existed before."""

import os
import stat
import sys
from pathlib import Path

from plagcheck.servers.errors import ServerError

_OUR_NAMES = ("postgres", "valkey.", "serve.", "secret_key", "lost+found")


def close_folder(folder: Path) -> None:
    mode = folder.stat().st_mode
    if not mode & 0o077:
        return
    # Closing a home folder, or /tmp, would lock out what else lives there.
    shared = mode & stat.S_ISVTX or any(
        not entry.name.startswith(_OUR_NAMES) for entry in folder.iterdir()
    )
    if not shared and os.geteuid() in (0, folder.stat().st_uid):
        folder.chmod(0o700)
    elif mode & 0o002:
        raise ServerError(
            f"Every user may write to the data folder {folder}. "
            "Set PLAGCHECK_DATA_DIR to a folder of plagcheck's own."
        )
    else:
        print(
            f"Other users may look into {folder}, though not at plagcheck's files in it. "
            "Close it with `chmod 700`.",
            file=sys.stderr,
        )


def private(path: str, flags: int) -> int:
    """An `opener` for files that only their owner may read."""
    return os.open(path, flags, 0o600)
