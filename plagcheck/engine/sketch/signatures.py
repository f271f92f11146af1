"""MinHash signatures that know how they were made, and so cannot be compared by mistake."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Hashes
from plagcheck.engine.sketch.fingerprint import SCHEME
from plagcheck.engine.sketch.minhash import EMPTY, SEED, SLOTS, Slots, minhash
from plagcheck.engine.text.shingles import SHINGLE_WORDS, shingles
from plagcheck.engine.text.units import Unit, unit_hashes

_OUR_HEADER = struct.Struct("<4sH12sI")  # mark, version, unit, shingle size
_MARK = b"PLAG"
_LEAN_HEADER = struct.Struct("<qiB")  # seed, minus the number of slots, hash family
_AFFINE32 = 1


class SchemeMismatch(ValueError):
    """Two signatures were made in different ways."""


@dataclass(frozen=True, slots=True)
class Scheme:
    """How a text becomes a signature. The default is the one that the service stores."""

    unit: Unit = Unit.WORDS
    size: int = SHINGLE_WORDS
    slots: int = SLOTS
    version: int = SCHEME

    def __post_init__(self) -> None:
        Unit(self.unit)
        if self.size < 1 or self.slots < 1:
            raise ValueError("A scheme needs a size and a number of slots of 1 or more.")

    def __str__(self) -> str:
        return f"shingles of {self.size} {self.unit} in {self.slots} slots, version {self.version}"

    def shingles(self, text: str) -> Hashes:
        """A hash for each shingle, in the text's order."""
        return next(self.shingles_of_each([text]))

    def shingles_of_each(self, texts: Iterable[str]) -> Iterator[Hashes]:
        if self.version != SCHEME:
            raise SchemeMismatch(f"This release signs as version {SCHEME}, not {self.version}.")
        return (shingles(units, self.size) for units in unit_hashes(texts, self.unit))


DEFAULT_SCHEME = Scheme()


@dataclass(frozen=True, slots=True, eq=False)
class Signature:
    scheme: Scheme
    values: Slots

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Signature) and self.to_bytes() == other.to_bytes()

    def __hash__(self) -> int:
        return hash(self.to_bytes())

    def similarity(self, other: "Signature") -> float:
        """An estimate of the Jaccard similarity. An empty text resembles nothing."""
        self._check_scheme(other)
        if self.values.min() == EMPTY:
            return 0.0
        return float(np.mean(self.values == other.values))

    def merge(self, other: "Signature") -> "Signature":
        """The signature of both texts' shingles together."""
        self._check_scheme(other)
        return Signature(self.scheme, np.minimum(self.values, other.values))

    def to_datasketch(self) -> bytes:
        """What datasketch's `LeanMinHash.deserialize(data, "<")` reads. It lacks the scheme."""
        header = _LEAN_HEADER.pack(SEED, -self.scheme.slots, _AFFINE32)
        return header + self.values.astype("<u4").tobytes()

    def to_bytes(self) -> bytes:
        """The scheme, followed by `to_datasketch()`."""
        scheme = self.scheme
        header = _OUR_HEADER.pack(_MARK, scheme.version, scheme.unit.encode(), scheme.size)
        return header + self.to_datasketch()

    @classmethod
    def from_datasketch(cls, data: bytes, scheme: Scheme = DEFAULT_SCHEME) -> "Signature":
        """The caller vouches that the shingles were made by `scheme`."""
        header = _LEAN_HEADER.pack(SEED, -scheme.slots, _AFFINE32)
        if not data.startswith(header) or len(data) != len(header) + 4 * scheme.slots:
            raise SchemeMismatch(
                f"This is no little-endian affine32 sketch of {scheme.slots} slots and seed {SEED}."
            )
        return cls(scheme, np.frombuffer(data, "<u4", offset=len(header)))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Signature":
        if not data.startswith(_MARK) or len(data) < _OUR_HEADER.size + _LEAN_HEADER.size:
            raise ValueError("These bytes were not written by Signature.to_bytes.")
        _, version, unit, size = _OUR_HEADER.unpack_from(data)
        lean = data[_OUR_HEADER.size :]
        slots = -_LEAN_HEADER.unpack_from(lean)[1]
        scheme = Scheme(Unit(unit.rstrip(b"\0").decode()), size, slots, version)
        return cls.from_datasketch(lean, scheme)

    def _check_scheme(self, other: "Signature") -> None:
        if self.scheme != other.scheme:
            raise SchemeMismatch(
                f"One signature has {self.scheme}; the other has {other.scheme}. "
                "Sign both texts with one scheme."
            )


def sign(text: str, scheme: Scheme = DEFAULT_SCHEME) -> Signature:
    """The MinHash signature of a text."""
    return sign_all([text], scheme)[0]


def sign_all(texts: Iterable[str], scheme: Scheme = DEFAULT_SCHEME) -> list[Signature]:
    """The signature of each text. Faster than signing them one by one."""
    sets = scheme.shingles_of_each(texts)
    return [Signature(scheme, minhash(hashes, scheme.slots)) for hashes in sets]
