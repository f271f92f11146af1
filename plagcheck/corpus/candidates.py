"""Finds the documents worth aligning with a text, by band key. Nothing scans a large pool.

Each pool is looked up and capped by itself, so that a thousand older papers can hide neither a
classmate nor the library. A small pool is also read whole, which finds a copy that has been spun
until it shares no key.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db import connection

from plagcheck.corpus.bands import bigints
from plagcheck.corpus.models import DRAFTS, LIBRARY, NO_SOURCE, WEB, Status
from plagcheck.corpus.profiles import phrase_sets
from plagcheck.engine.align.frequencies import frequency
from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights, distinct, ranges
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


class Keys(NamedTuple):
    hashes: Hashes
    places: Indices
    rarity: Weights


class Lookup:
    """One text's keys, ready to be looked up in any pool."""

    def __init__(self, document_id: int, tokens: Tokens, apart: Mask | None = None) -> None:
        """`apart` are the tokens that are not its answer, and so make no candidate promising."""
        self.document_id = document_id
        self.tokens = tokens
        self.apart = apart

    def keys(self, pool: Pool) -> Keys:
        return self._with_probes if pool.probing else self._stored

    @cached_property
    def _stored(self) -> Keys:
        stored = passage_keys(self.tokens)
        return self._distinct(stored.keys, stored.places)

    @cached_property
    def _with_probes(self) -> Keys:
        stored, further = self._stored, probes(self.tokens)
        hashes = np.append(stored.hashes, further.keys)
        return self._distinct(hashes, np.append(stored.places, further.places))

    def _distinct(self, hashes: Hashes, places: Indices) -> Keys:
        hashes, firsts = np.unique(hashes, return_index=True)
        return Keys(hashes, places[firsts], self._rarity(places[firsts]))

    def cover(self, pool: Pool, rows: "_Rows") -> Cover:
        own = self.keys(pool)
        keys, documents = rows.under(own.hashes, self.document_id, pool.rows_per_key)
        # A key says less the more documents have it, and the commoner its words are.
        weights = own.rarity[keys] / (1 + np.log(np.bincount(keys)[keys]))
        hits = Hits(documents, own.places[keys], weights)
        whole = rows.whole[rows.whole != self.document_id]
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

    def _rarity(self, places: Indices) -> Weights:
        """The mean surprise, in nats, of the content words from each key's place on."""
        content = self.tokens.content.nonzero()[0]
        surprise = -np.log(np.append(frequency(self.tokens.stems[content]), 0) + _RAREST)
        following = content.searchsorted(places)[:, None] + np.arange(KEY_WORDS)
        mean: Weights = surprise.take(following, mode="clip").mean(axis=1)
        return mean


class _Rows(NamedTuple):
    """What a pool has under some keys, in the keys' order."""

    keys: Hashes
    documents: Indices
    whole: Indices
    """All its documents, if it is a small one."""

    def under(self, wanted: Hashes, itself: int, most: int) -> tuple[Indices, Indices]:
        """For each row, the number of its key among those wanted, and its document."""
        firsts = self.keys.searchsorted(wanted)
        counts = self.keys.searchsorted(wanted, "right") - firsts
        keys, documents = (
            np.arange(len(wanted)).repeat(counts),
            self.documents[ranges(firsts, counts)],
        )
        keys, documents = keys[documents != itself], documents[documents != itself]
        kept = np.arange(len(keys)) - keys.searchsorted(keys) < most
        return keys[kept], documents[kept]


def covers(
    lookups: Sequence[Lookup], pool: Pool, course: int = LIBRARY, drafts: int = DRAFTS
) -> Iterator[Cover]:
    """Each text's candidates, from one look-up for all. None at all if the pool is empty."""
    scopes = {"course": course, "drafts": drafts}
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            SELECT count(*), sum(words), array_agg(id) FILTER (WHERE status = %(done)s) FROM (
                SELECT id, words, status FROM corpus_document WHERE {pool.scopes}
                ORDER BY scope, id LIMIT {pool.read_whole + 1}
            ) AS few
            """,
            scopes | {"done": Status.DONE.value},
        )
        count, words, few = cursor.fetchone()
        if not count:
            return
        is_small = count <= pool.read_whole and words <= MOST_READ_WORDS
        wanted = distinct(np.concatenate([lookup.keys(pool).hashes for lookup in lookups]))
        # One row more for each key, since one may be the text's own.
        cursor.execute(
            f"""
            SELECT coalesce(array_agg(number), '{{}}'), coalesce(array_agg(document_id), '{{}}')
            FROM unnest(%(keys)s::bigint[]) WITH ORDINALITY AS wanted(key, number), LATERAL (
                SELECT document_id FROM corpus_passageband WHERE key = wanted.key AND {pool.scopes}
                ORDER BY scope, document_id LIMIT {pool.rows_per_key + 1}
            ) AS hits
            """,
            scopes | {"keys": bigints(wanted)},
        )
        numbers, documents = (np.array(column, np.int64) for column in cursor.fetchone())
    order = numbers.argsort(kind="stable")
    whole = np.array(few if is_small and few else [], np.int64)
    rows = _Rows(wanted[numbers[order] - 1], documents[order], whole)
    for lookup in lookups:
        yield lookup.cover(pool, rows)
