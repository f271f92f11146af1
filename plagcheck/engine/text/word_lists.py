"""The words of each language and how common they are, from wordfreq's lists (Speer, 2022).

A list is a header and then a bucket of words for each centibel below a frequency of 1. Reading
only the first buckets is far quicker than wordfreq's API.
"""

import gzip
from importlib.metadata import distribution
from itertools import islice
from pathlib import Path

import msgpack
import numpy as np

from plagcheck.engine.arrays import Weights
from plagcheck.engine.text.tokens import Tokens, tokenize

_FOLDER = Path(str(distribution("wordfreq").locate_file("wordfreq/data")))
_SMALL_BUCKETS = 600  # where a small list ends; half of the languages have a large one too


def languages() -> list[str]:
    names = sorted(path.name for path in _FOLDER.glob("small_*.msgpack.gz"))
    return [name.removeprefix("small_").partition(".")[0] for name in names]


def buckets(language: str, count: int) -> list[list[str]]:
    """The commonest words first: those of bucket n have a frequency of 10 ** (-n / 100)."""
    path = _FOLDER / f"large_{language}.msgpack.gz"
    if count <= _SMALL_BUCKETS or not path.exists():
        path = _FOLDER / f"small_{language}.msgpack.gz"
    with gzip.open(path) as file:
        unpacker = msgpack.Unpacker(file, read_size=1 << 15)
        unpacker.read_array_header()
        return list(islice(unpacker, 1, count))


def word_list(language: str, count: int) -> tuple[Tokens, Weights]:
    """The words of the first buckets as one text, and each token's share of running text."""
    lines = [" ".join(bucket) + " " for bucket in buckets(language, count)]
    tokens = tokenize("".join(lines))
    centibels = np.cumsum([len(line) for line in lines]).searchsorted(tokens.starts, "right")
    return tokens, 10 ** (-centibels / 100)
