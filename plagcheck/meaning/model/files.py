"""The model's files: which they are, where they lie, and whether they are whole."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from config.folder import data_dir, given_model_dir
from plagcheck.english import gettext_noop

NAME = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"  # Apache 2.0
REVISION = "e8f8c211226b894fcb81acc59f3b34ba3efd5f42"
# Stored beside the vectors. Raise it with anything that changes them, and they are made anew.
VERSION = 1


class ModelError(Exception):
    """The message says what an administrator can do."""


class File(NamedTuple):
    name: str
    size: int
    sha256: str


PIECES = File(
    "sentencepiece.bpe.model",
    5_069_051,
    "cfc8146abe2a0488e9e2a0c56de7952f7c11ab059eca145a0a727afce0db2865",
)
WEIGHTS = File(
    "model.safetensors",
    470_641_600,
    "eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b",
)
FILES = (PIECES, WEIGHTS)
SIZE = sum(file.size for file in FILES)


def folder() -> Path:
    return given_model_dir() or data_dir() / "models" / REVISION


def is_whole(file: File, folder: Path) -> bool:
    path = folder / file.name
    if not path.is_file() or path.stat().st_size != file.size:
        return False
    with path.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest() == file.sha256


def verify(folder: Path) -> None:
    for file in FILES:
        if not is_whole(file, folder):
            path = folder / file.name
            fault = (
                gettext_noop("%s is not the model's file.")
                if path.exists()
                else gettext_noop("The model's file %s is missing.")
            )
            advice = gettext_noop(
                "Run `plagcheck fetch-model FOLDER` on a computer with internet access, and copy "
                "that folder here."
            )
            raise ModelError(f"{fault % path} {advice}")
