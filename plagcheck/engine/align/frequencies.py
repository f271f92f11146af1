"""How common a word is in everyday language, from wordfreq's lists (Speer, 2022).

All languages share one table, in which a stem has the frequency of the language that uses it
most. So no language need be detected, and a doubt counts in the student's favour.
"""

import gzip
from functools import cache
from importlib.metadata import distribution
from itertools import islice
from pathlib import Path

import msgpack
import numpy as np

from plagcheck.engine.arrays import Hashes, Weights
from plagcheck.engine.text.tokens import tokenize

# A list is a header and then a bucket of words for each centibel below a frequency of 1. These
# many hold the 4,000 or so commonest words; reading only them is far quicker than wordfreq's API.
_BUCKETS = 470


def frequency(stems: Hashes) -> Weights:
    """Each stem's share of running text, or 0 if it is not a common one."""
    known, shares = _table()
    places = np.minimum(known.searchsorted(stems), len(known) - 1)
    return np.where(known[places] == stems, shares[places], 0.0)


@cache
def _table() -> tuple[Hashes, Weights]:
    folder = Path(str(distribution("wordfreq").locate_file("wordfreq/data")))
    languages = [_language(path) for path in sorted(folder.glob("small_*.msgpack.gz"))]
    stems, shares = map(np.concatenate, zip(*languages, strict=True))
    commonest_first = np.argsort(-shares, kind="stable")
    known, firsts = np.unique(stems[commonest_first], return_index=True)
    return known, shares[commonest_first][firsts]


def _language(path: Path) -> tuple[Hashes, Weights]:
    with gzip.open(path) as file:
        unpacker = msgpack.Unpacker(file, read_size=1 << 15)
        unpacker.read_array_header()
        lines = [" ".join(bucket) + " " for bucket in islice(unpacker, 1, _BUCKETS)]
    tokens = tokenize("".join(lines))
    centibels = np.cumsum([len(line) for line in lines]).searchsorted(tokens.starts, "right")
    stems, which = np.unique(tokens.stems, return_inverse=True)
    return stems, np.bincount(which, 10 ** (-centibels / 100)).astype(np.float64)
