"""The data folder: everything that an installation stores, closed to other local users."""

import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import quote

import platformdirs

from config import environment


def data_dir() -> Path:
    chosen = environment.text("PLAGCHECK_DATA_DIR")
    folder = Path(chosen).expanduser() if chosen else platformdirs.user_data_path("plagcheck")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def given_model_dir() -> Path | None:
    """An administrator has put the sentence model there, so nothing is downloaded."""
    given = environment.text("PLAGCHECK_MODEL_DIR")
    return Path(given).expanduser().absolute() if given else None


def secret_key() -> str:
    """The key from the environment, or else one generated on first use and kept."""
    if key := environment.text("PLAGCHECK_SECRET_KEY"):
        return key
    path = data_dir() / "secret_key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            os.fsync(draft.fileno())
            # A link never replaces: of two processes that start at once, both read the winner's.
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()


def replace_secret_key(key: str) -> None:
    with tempfile.NamedTemporaryFile(
        "w", dir=data_dir(), prefix="secret_key", delete=False
    ) as draft:
        draft.write(key)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(data_dir() / "secret_key")


def socket_link(server: str) -> Path:
    """Points at the private folder with an embedded server's socket.

    The socket cannot live in the data folder, whose path may pass the 100 or so bytes that a
    socket's path can have.
    """
    return data_dir() / f"{server}.socket"


def database_url() -> str:
    if url := environment.text("DATABASE_URL"):
        return url
    host = quote(str(socket_link("postgres").resolve()), safe="")
    return f"postgresql://plagcheck@{host}/plagcheck"


def redis_url() -> str:
    if url := environment.text("REDIS_URL"):
        return url
    return f"unix://{socket_link('valkey').resolve()}/valkey.sock"
