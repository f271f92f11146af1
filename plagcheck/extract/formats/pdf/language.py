"""Finds lines that are in no known language, as they are in a font whose letters are shuffled.

So are formulas, programs and languages without a word list. Only the page's picture can tell.
"""

import gzip
import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path

import msgpack

from plagcheck.extract.formats.pdf.lines import Line

# These trade short or lightly shuffled passages against needless looks at honest pages.
_LEAST_KNOWN = 0.25  # share of the letters that lie in common words
_STRETCH = 200  # letters that are judged together
_SHORTEST_LINE = 30  # characters
_WORDY = 0.5  # share of a line of prose that its words take up, more than in a list of references

_BUCKETS = 500  # of wordfreq's lists: the words that come once in 100,000, some 8,000 a language
_STEM = 5  # letters by which a word is known, whatever its ending
_OTHER_SCRIPTS = {"ar", "bn", "fa", "he", "hi", "ja", "ko", "ta", "ur", "zh"}
_OTHER_SCRIPT = re.compile("[\u0530-\u1dff\u2c00-\ud7ff]")
_WORD = re.compile(r"""(?<![^\s(\["'“„‘«])[^\W\d_]{3,}+(?=[.,;:!?)\]"'”’»]*+(?!\S))""")
_SYMBOLS = re.compile(r"[^\w\s.,]")
# Of a line whose letters were swapped for symbols, and more than in a program or a table.
_SYMBOL_SHARE, _FEWEST_SYMBOLS = 0.3, 8


def words(text: str) -> list[str]:
    """Without names, and without the shortest words, which some language or other always has."""
    symbols = _SYMBOLS.findall(text)
    if len(symbols) > _SYMBOL_SHARE * len(text) and len(set(symbols)) >= _FEWEST_SYMBOLS:
        return text.split()
    return [word.lower() for word in _WORD.findall(text) if not word.istitle()]


class Vocabulary:
    """Of one document."""

    def __init__(self) -> None:
        self._lists = list(_lists())
        self._learnt: set[str] = set()

    def learn(self, lines: list[Line]) -> None:
        """The words of lines that are as the page shows them."""
        self._learnt.update(word for line in lines for word in words(line.text))

    def knows(self, found: list[str]) -> bool:
        enough = _LEAST_KNOWN * sum(map(len, found))
        for path in self._lists:
            common = _common_words(path)
            if sum(len(w) for w in found if w[:_STEM] in common or w in self._learnt) >= enough:
                self._lists.sort(key=lambda other: other is not path)
                return True
        return False

    def strange(self, lines: list[Line]) -> Iterator[list[Line]]:
        """Stretches of consecutive lines that have the shape of prose. They overlap."""
        stretch: list[tuple[Line, list[str]]] = []
        for line in lines:
            if len(line.text) < _SHORTEST_LINE:
                continue
            more = [] if _OTHER_SCRIPT.search(line.text) else words(line.text)
            if sum(map(len, more)) <= _WORDY * len(line.text):
                stretch = []
                continue
            stretch.append((line, more))
            found = [word for _, some in stretch for word in some]
            if sum(map(len, found)) >= _STRETCH:
                if not self.knows(found):
                    yield [line for line, _ in stretch]
                del stretch[: max(len(stretch) // 2, 1)]


@cache
def _lists() -> list[Path]:
    """English first: the others are read only when it will not do."""
    package = find_spec("wordfreq")
    assert package and package.origin
    paths = Path(package.origin).parent.glob("data/small_*.msgpack.gz")
    by_language = {path.name.removeprefix("small_").partition(".")[0]: path for path in paths}
    names = sorted(by_language.keys() - _OTHER_SCRIPTS, key=lambda name: (name != "en", name))
    return [by_language[name] for name in names]


@cache
def _common_words(path: Path) -> frozenset[str]:
    with gzip.open(path) as file:
        unpacker = msgpack.Unpacker(file, read_size=1 << 15)
        unpacker.read_array_header()
        return frozenset(
            word[:_STEM] for bucket in islice(unpacker, 1, _BUCKETS) for word in bucket
        )
