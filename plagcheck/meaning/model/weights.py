"""Reads a safetensors file piece by piece."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from plagcheck.engine.arrays import Vectors

_LENGTH_BYTES = 8


class Weights:
    """The word table is four fifths of the model, and a text needs few of its rows.

    The safetensors library maps the file, so every page that it touched would count as our memory.
    """

    def __init__(self, path: Path) -> None:
        self._file = path.open("rb", buffering=0)
        length = int.from_bytes(self._file.read(_LENGTH_BYTES), "little")
        self._tensors = json.loads(self._file.read(length))
        self._first_byte = _LENGTH_BYTES + length

    def __getitem__(self, name: str) -> Vectors:
        start, end = self._tensors[name]["data_offsets"]
        return self._read(start, end - start).reshape(self._tensors[name]["shape"])

    def rows(self, name: str, numbers: Sequence[int]) -> Vectors:
        start = self._tensors[name]["data_offsets"][0]
        size = self._tensors[name]["shape"][1] * np.float32().itemsize
        return np.stack([self._read(start + number * size, size) for number in numbers])

    def _read(self, start: int, size: int) -> Vectors:
        self._file.seek(self._first_byte + start)
        return np.frombuffer(self._file.read(size), "<f4")
