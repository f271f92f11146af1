"""Finds the documents worth aligning with a text, by band key. Nothing scans a large pool.

Each pool is looked up and capped by itself, so that a thousand older papers can hide neither a
classmate nor the library. A small pool is also read whole, which finds a copy that has been spun
until it shares no key.
"""

from dataclasses import dataclass, replace

import numpy as np
from django.db import connection

from plagcheck.corpus.bands import bigints
from plagcheck.corpus.models import DRAFTS, LIBRARY, NO_SOURCE, WEB, Status
from plagcheck.corpus.profiles import phrase_sets
from plagcheck.engine.align.frequencies import frequency
from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights
from plagcheck.engine.candidates.cover import Cover, Hits
from plagcheck.engine.candidates.ranking import best_places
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
# A pool is read whole up to this many words, which a worker can keep. A document that shares no
# key is a candidate from this promise on, with the weight of a weak key.
MOST_READ_WORDS = 250_000
LEAST_PROMISE = 4.0
KEYLESS_WEIGHT = 2.0
_UNLIMITED = 2**30
_RAREST = 2e-5  # the frequency of a word that the lists do not have


@dataclass(frozen=True, slots=True)
class Pool:
    scopes: str
    """A condition on the band row's scope, in SQL. It may use `%(course)s` and `%(drafts)s`."""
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
    read_whole: int = 150
    """Up to how many documents. Each adds a little to the time of every check."""


SOURCES = Pool(
    f"scope = {LIBRARY}", rows_per_key=20, depth=10, words_per_miss=25, probing=True, read_whole=500
)
WEB_PAGES = replace(SOURCES, scopes=f"scope = {WEB}")
CLASSMATES = Pool("scope = %(course)s", rows_per_key=40, depth=20, words_per_miss=40, ranked=True)
CLASS_DRAFTS = replace(CLASSMATES, scopes="scope = %(drafts)s")
OTHER_PAPERS = Pool(
    "scope > 0 AND scope <> %(course)s", rows_per_key=12, depth=6, words_per_miss=100
)
# The other way round: whose reports may have to name a new document.
UNSTORED_PAPERS = Pool(
    f"(scope = {NO_SOURCE} OR scope <= {DRAFTS})",
    rows_per_key=200,
    depth=_UNLIMITED,
    words_per_miss=100,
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

    def __init__(
        self,
        document_id: int,
        tokens: Tokens,
        course: int = LIBRARY,
        apart: Mask | None = None,
        drafts: int = DRAFTS,
    ) -> None:
        """`apart` are the tokens that are not its answer, and so make no candidate promising."""
        self.apart = apart
        self.document_id = document_id
        self.tokens = tokens
        self.course = course
        self.drafts = drafts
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
                WITH few AS (
                    SELECT id, words, status FROM corpus_document WHERE {pool.scopes}
                    ORDER BY scope, id LIMIT {pool.read_whole + 1}
                )
                SELECT coalesce(array_agg(number), '{{}}'),
                    coalesce(array_agg(document_id), '{{}}'),
                    coalesce((
                        SELECT array_agg(id) FILTER (WHERE status = %(done)s AND id <> %(itself)s)
                        FROM few
                        HAVING count(*) <= {pool.read_whole} AND sum(words) <= {MOST_READ_WORDS}
                    ), '{{}}')
                FROM unnest(%(keys)s::bigint[]) WITH ORDINALITY AS wanted(key, number), LATERAL (
                    SELECT document_id FROM corpus_passageband
                    WHERE key = wanted.key AND {pool.scopes} AND document_id <> %(itself)s
                    ORDER BY scope, document_id LIMIT {pool.rows_per_key}
                ) AS hits
                WHERE EXISTS (SELECT FROM few)
                """,
                {
                    "keys": bigints(self.keys[wanted]),
                    "course": self.course,
                    "drafts": self.drafts,
                    "itself": self.document_id,
                    "done": Status.DONE.value,
                },
            )
            numbers, documents, whole = (np.array(column, np.int64) for column in cursor.fetchone())
        keys = wanted[numbers - 1]
        # A key says less the more documents have it, and the commoner its words are.
        weights = self.rarity[keys] / (1 + np.log(np.bincount(keys)[keys]))
        hits = Hits(documents, self.places[keys], weights)
        if len(whole) or (pool.ranked and len(documents)):
            hits = self._ranked(hits, whole)
        misses = min((self.tokens.words + SPARE_WORDS) // pool.words_per_miss, MOST_MISSES)
        return Cover(hits, len(self.tokens), pool.depth, misses)

    def _ranked(self, hits: Hits, whole: Indices) -> Hits:
        """Weighs each hit by how promising its document is. `whole` is all of a small pool."""
        ids = np.union1d(hits.documents, whole)
        owners = ids.searchsorted(hits.documents)
        most = len(ids) if len(whole) else max(MOST_RANKED_WORDS // len(self.tokens), 1)
        read = np.argsort(-np.bincount(owners, hits.weights, len(ids)), kind="stable")[:most]
        promise, places = np.ones(len(ids)), np.zeros(len(ids), np.int64)
        phrases = phrase_sets(ids[read].tolist())
        promise[read], places[read] = best_places(self.tokens.hashes, phrases, self.apart)
        # Whatever keys it has may lie elsewhere, such as in a name block that the class shares.
        added = np.flatnonzero(promise >= LEAST_PROMISE)
        owners = np.append(owners, added)
        weights = np.append(hits.weights, np.full(len(added), KEYLESS_WEIGHT))
        weights *= promise[owners] ** PROMISE_POWER
        return Hits(ids[owners], np.append(hits.places, places[added]), weights)

    def _rarity(self) -> Weights:
        """The mean surprise, in nats, of the content words from each key's place on."""
        content = self.tokens.content.nonzero()[0]
        surprise = -np.log(np.append(frequency(self.tokens.stems[content]), 0) + _RAREST)
        following = content.searchsorted(self.places)[:, None] + np.arange(KEY_WORDS)
        mean: Weights = surprise.take(following, mode="clip").mean(axis=1)
        return mean
