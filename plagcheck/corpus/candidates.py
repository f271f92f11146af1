"""Finds the documents worth aligning with a text, by band key alone. Nothing scans the corpus.

Each pool is looked up and capped by itself, so that a thousand older papers can hide neither a
classmate nor the library.
"""

from dataclasses import dataclass, replace

import numpy as np
from django.db import connection

from plagcheck.corpus.bands import bigints
from plagcheck.corpus.models import LIBRARY, NO_SOURCE, WEB
from plagcheck.corpus.profiles import phrase_sets
from plagcheck.engine.align.frequencies import frequency
from plagcheck.engine.arrays import Hashes, Indices, Weights
from plagcheck.engine.candidates.cover import Cover, Hits
from plagcheck.engine.candidates.ranking import promise
from plagcheck.engine.sketch.winnow import passage_keys, probes
from plagcheck.engine.text.tokens import Tokens

MOST_MISSES = 1500  # fruitless alignments in one pool: bounds the time that a book takes
# A text is allowed the misses of one this much longer, so that a short answer has some too.
SPARE_WORDS = 200
# A ranked candidate's weight grows by this power of its promise. Higher trusts shared phrases
# more, and band keys less.
PROMISE_POWER = 2
KEY_WORDS = 3  # the content words that a passage key stands for
# Candidates are read up to this many words, supposing that each is as long as the essay.
MOST_RANKED_WORDS = 100_000
_UNLIMITED = 2**30
_RAREST = 2e-5  # the frequency of a word that the lists do not have


@dataclass(frozen=True, slots=True)
class Pool:
    scopes: str
    """A condition on the band row's scope, in SQL. It may use the essay's, `%(course)s`."""
    rows_per_key: int
    """Bounds the cost of a common phrase."""
    depth: int
    """How many of the pool's documents are found for any one place in the text."""
    words_per_miss: int
    """One fruitless alignment is allowed for this many words: time against faint matches."""
    probing: bool = False
    """Not among papers: there, whether two meet must not depend on which came second."""
    ranked: bool = False
    """Worth reading the candidates to rank them: a class shares many keys by chance."""


SOURCES = Pool(f"scope = {LIBRARY}", rows_per_key=20, depth=10, words_per_miss=25, probing=True)
WEB_PAGES = replace(SOURCES, scopes=f"scope = {WEB}")
CLASSMATES = Pool("scope = %(course)s", rows_per_key=40, depth=20, words_per_miss=40, ranked=True)
OTHER_PAPERS = Pool(
    "scope > 0 AND scope <> %(course)s", rows_per_key=12, depth=6, words_per_miss=100
)
# The other way round: whose reports may have to name a new document.
UNSTORED_PAPERS = Pool(
    f"scope = {NO_SOURCE}", rows_per_key=200, depth=_UNLIMITED, words_per_miss=100
)
ALL_PAPERS = Pool(
    f"scope NOT IN ({LIBRARY}, {WEB})",
    rows_per_key=2000,
    depth=_UNLIMITED,
    words_per_miss=25,
    probing=True,
)


class Lookup:
    """One text's keys, ready to be looked up in any pool."""

    def __init__(self, document_id: int, tokens: Tokens, course: int = LIBRARY) -> None:
        self.document_id = document_id
        self.tokens = tokens
        self.course = course
        stored, further = passage_keys(tokens), probes(tokens)
        keys, firsts = np.unique(np.append(stored.keys, further.keys), return_index=True)
        self.keys: Hashes = keys
        self.places: Indices = np.append(stored.places, further.places)[firsts]
        self.is_stored = firsts < len(stored.keys)
        self.rarity = self._rarity()

    def candidates(self, pool: Pool) -> Cover:
        wanted = np.arange(len(self.keys)) if pool.probing else self.is_stored.nonzero()[0]
        with connection.cursor() as cursor:
            cursor.execute(
                f"""
                SELECT coalesce(array_agg(number), '{{}}'), coalesce(array_agg(document_id), '{{}}')
                FROM unnest(%(keys)s::bigint[]) WITH ORDINALITY AS wanted(key, number), LATERAL (
                    SELECT document_id FROM corpus_passageband
                    WHERE key = wanted.key AND {pool.scopes} AND document_id <> %(itself)s
                    ORDER BY scope, document_id LIMIT {pool.rows_per_key}
                ) AS hits
                WHERE EXISTS (SELECT FROM corpus_document WHERE {pool.scopes})
                """,
                {
                    "keys": bigints(self.keys[wanted]),
                    "course": self.course,
                    "itself": self.document_id,
                },
            )
            numbers, documents = (np.array(column, np.int64) for column in cursor.fetchone())
        keys = wanted[numbers - 1]
        # A key says less the more documents have it, and the commoner its words are.
        weights = self.rarity[keys] / (1 + np.log(np.bincount(keys)[keys]))
        if pool.ranked and len(documents):
            weights *= self._promise(documents, weights)
        misses = min((self.tokens.words + SPARE_WORDS) // pool.words_per_miss, MOST_MISSES)
        hits = Hits(documents, self.places[keys], weights)
        return Cover(hits, len(self.tokens), pool.depth, misses)

    def _promise(self, documents: Indices, weights: Weights) -> Weights:
        """For each hit, a factor that says how promising its document is."""
        ids, owners = np.unique(documents, return_inverse=True)
        most = max(MOST_RANKED_WORDS // len(self.tokens), 1)
        read = np.argsort(-np.bincount(owners, weights), kind="stable")[:most]
        factors = np.ones(len(ids))
        factors[read] = (
            promise(self.tokens.hashes, phrase_sets(ids[read].tolist())) ** PROMISE_POWER
        )
        return factors[owners]

    def _rarity(self) -> Weights:
        """The mean surprise, in nats, of the content words from each key's place on."""
        content = self.tokens.content.nonzero()[0]
        surprise = -np.log(np.append(frequency(self.tokens.stems[content]), 0) + _RAREST)
        following = content.searchsorted(self.places)[:, None] + np.arange(KEY_WORDS)
        mean: Weights = surprise.take(following, mode="clip").mean(axis=1)
        return mean
