"""The words of an essay that a query may hold. Nothing else of an essay is ever sent."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Region
from plagcheck.engine.queries.privacy import private_tokens
from plagcheck.engine.queries.vocabulary import language_of, vocabulary
from plagcheck.engine.text.folding import fold_character
from plagcheck.engine.text.tokens import Tokens

# Words commoner than one in 2,000 find nothing, and engines drop them or read them as operators.
LEAST_SURPRISE = 3.3
LONGEST_TERM = 30  # letters
# In a script without spaces, a term is a run of characters as long as this many words.
UNSPACED_TERM_WORDS = 1.0


@dataclass(frozen=True, slots=True)
class Term:
    token: int
    """The first of its tokens."""
    spelling: str
    surprise: float
    listed: bool
    """False for a word that the language's list lacks: a rare name, or a slip of the pen."""


class Terms:
    """`skipped` marks tokens that need no search. No word of `names` is ever used."""

    def __init__(
        self, essay: Tokens, regions: Iterable[Region], skipped: Mask, names: Iterable[str] = ()
    ) -> None:
        self.essay = essay
        self.searched = ~skipped
        self.language = language_of(essay.hashes[self.searched])
        self.vocabulary = vocabulary(self.language)
        self.surprise = self.vocabulary.surprise(essay.hashes)
        self._listed = self.vocabulary.share(essay.hashes) > 0
        self._allowed = self.searched & ~private_tokens(essay, regions, names)
        self._allowed &= essay.letters <= LONGEST_TERM

    def within(self, first: int, last: int) -> list[Term]:
        """In the essay's order, each spelling once."""
        terms = (term for term in self._all(first, last) if term.surprise >= LEAST_SURPRISE)
        return list({term.spelling.lower(): term for term in terms}.values())

    def _all(self, first: int, last: int) -> Iterator[Term]:
        essay, token = self.essay, first
        while token < last:
            end = token + 1
            if self._allowed[token] and essay.sizes[token] < 1:
                while end < last and self._goes_on(token, end):
                    end += 1
                run = essay.text[essay.starts[token] : essay.ends[end - 1]]
                if essay.sizes[token:end].sum() >= UNSPACED_TERM_WORDS:
                    yield Term(token, run, float(self.surprise[token:end].mean()), True)
            elif self._allowed[token] and essay.letters[token] > 1:
                listed = bool(self._listed[token])
                yield Term(token, self._spelling(token), float(self.surprise[token]), listed)
            token = end

    def _goes_on(self, first: int, token: int) -> bool:
        essay = self.essay
        joined = essay.sizes[token] < 1 and essay.starts[token] == essay.ends[token - 1]
        short = essay.sizes[first:token].sum() < UNSPACED_TERM_WORDS
        return bool(self._allowed[token] and joined and short)

    def _spelling(self, token: int) -> str:
        """As the source would have it: a search engine does not see through disguises."""
        essay = self.essay
        written = essay.text[essay.starts[token] : essay.ends[token]]
        word = unicodedata.normalize("NFKC", written)
        if set(map(_script, word)) <= {self._script, "DIGIT"}:
            return word
        if listed := self.vocabulary.spelling(int(essay.hashes[token])):
            return listed
        folded = "".join(map(fold_character, word))
        return "".join((folded if folded.isascii() else word).split())

    @cached_property
    def _script(self) -> str:
        """That of the language, which disguised words may outnumber in the essay."""
        common = self.essay.hashes[self.surprise.argsort()[:20]].tolist()
        letters = "".join(self.vocabulary.spelling(word) or "" for word in common) or "a"
        return Counter(map(_script, letters)).most_common(1)[0][0]


def _script(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]
