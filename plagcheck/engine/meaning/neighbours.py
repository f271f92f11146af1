"""From each sentence's nearest neighbours to the documents that are worth comparing in full.

A *hit* is a row of three: the sentence's number, the neighbour's document, and their distance.
"""

from collections.abc import Collection

import numpy as np

from plagcheck.engine.arrays import Indices
from plagcheck.engine.meaning.codes import Codes, distances

# Of 384 signs. Unrelated sentences differ in about 185, and a translation in about 60.
FARTHEST = 125
# A hit counts by the square of how much nearer it is, in units of this many signs.
_UNIT = 25
NEARBY = 3  # sentences in a row whose hits add up: a copy is a passage, and a topic is everywhere
# Documents compared in full, for each pool. More find fainter copies, and take longer.
FEWEST_DOCUMENTS = 6
SENTENCES_PER_DOCUMENT = 8
SURE = 16.0  # with this much promise, a document is compared whatever its rank
MOST_DOCUMENTS = 400


def nearest(codes: Codes, documents: Indices, stored: Codes, count: int) -> Indices:
    """By brute force. `documents` says which each stored row is from."""
    stored, count = np.ascontiguousarray(stored), min(count, len(stored))
    hits = np.empty((len(codes), count, 3), np.int64)
    for number, code in enumerate(codes if count else ()):
        far = distances(code, stored)
        best = np.argpartition(far, count - 1)[:count]
        hits[number] = np.column_stack((np.full(count, number), documents[best], far[best]))
    return hits.reshape(-1, 3)


def promising(hits: Indices, sentences: int, free: Collection[int] = ()) -> list[int]:
    """The documents to compare. Those that are `free`, an author's own, take no other's place."""
    worth: dict[tuple[int, int], float] = {}
    for number, document, distance in hits[hits[:, 2] < FARTHEST].tolist():
        value = ((FARTHEST - distance) / _UNIT) ** 2
        worth[document, number] = max(value, worth.get((document, number), 0))
    promise: dict[int, float] = {}
    for document, number in worth:
        together = sum(worth.get((document, number + n), 0) for n in range(NEARBY))
        promise[document] = max(together, promise.get(document, 0))
    ranked = sorted(promise.keys() - free, key=lambda document: (-promise[document], document))
    most = FEWEST_DOCUMENTS + sentences // SENTENCES_PER_DOCUMENT
    chosen = [d for rank, d in enumerate(ranked) if rank < most or promise[d] >= SURE]
    return [*chosen[:MOST_DOCUMENTS], *(promise.keys() & free)]
