"""Fetches the pinned revision from Hugging Face, or from the mirror that HF_ENDPOINT names."""

import fcntl
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tqdm import tqdm

from plagcheck.english import gettext_noop
from plagcheck.meaning.model.files import FILES, NAME, REVISION, SIZE, File, ModelError, is_whole

_STEP = SIZE // 100  # progress is told this often


def download(folder: Path, progress: Callable[[int], None]) -> None:
    """Make the folder's files whole. `progress` is given the bytes so far, if any are fetched."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / ".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if lacking := [file for file in FILES if not is_whole(file, folder)]:
                done = SIZE - sum(file.size for file in lacking)
                for file in lacking:
                    progress(done)
                    _fetch(file, folder, _bar(done, progress))
                    done += file.size
                progress(SIZE)
    except OSError as error:
        message = gettext_noop("The model cannot be saved in %(folder)s: %(cause)s.")
        raise ModelError(message % {"folder": folder, "cause": error.strerror}) from error


def _fetch(file: File, folder: Path, bar: type[Any]) -> None:
    from huggingface_hub import hf_hub_download

    path = folder / file.name
    path.unlink(missing_ok=True)
    try:
        hf_hub_download(
            NAME, file.name, revision=REVISION, local_dir=folder, token=False, tqdm_class=bar
        )
    except Exception as error:  # those of the hub, of its HTTP client and of the disk share no base
        cause = str(error.__cause__ or error).strip().partition("\n")[0] or type(error).__name__
        raise ModelError(gettext_noop("The model could not be downloaded: %s") % cause) from error
    if not is_whole(file, folder):
        path.unlink()
        message = gettext_noop("The downloaded %s has the wrong checksum, and was deleted.")
        raise ModelError(message % file.name)


def _bar(before: int, progress: Callable[[int], None]) -> type[Any]:
    class Bar(tqdm):  # type: ignore[type-arg]
        def __init__(self, initial: int = 0, **_: Any) -> None:
            super().__init__(disable=True)
            self.done = before + initial

        def update(self, n: float | None = 1) -> None:
            earlier, self.done = self.done, self.done + int(n or 0)
            if self.done // _STEP > earlier // _STEP:
                progress(min(self.done, SIZE - 1))

    return Bar
