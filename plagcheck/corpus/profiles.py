"""Stored texts, ready for the aligner. A class's essays meet again and again, so some are kept."""

import threading
from collections.abc import Iterator, Sequence

import numpy as np
from cachetools import LRUCache

from plagcheck.corpus.models import Document
from plagcheck.engine.align import Profile
from plagcheck.engine.arrays import Hashes
from plagcheck.engine.candidates import ranking
from plagcheck.engine.candidates.cover import Cover
from plagcheck.engine.text.tokens import tokenize

KEPT_TOKENS = 250_000  # about 50 MB in each worker
KEPT_PHRASES = 1_500_000  # 12 MB, which holds a class of 3,000
FETCH_AHEAD = 12

# By document id: a stored text never changes.
_kept: LRUCache[int, Profile] = LRUCache(KEPT_TOKENS, lambda profile: len(profile.tokens))
_phrases: LRUCache[int, Hashes] = LRUCache(KEPT_PHRASES, len)
_lock = threading.Lock()


def profile(document_id: int, text: str) -> Profile:
    found = _recall(document_id) or Profile(tokenize(text))
    if len(found.tokens) <= KEPT_TOKENS:
        with _lock:
            _kept[document_id] = found
    return found


def profiles(cover: Cover) -> Iterator[tuple[int, Profile]]:
    """The cover's documents in turn, but for any that has just been deleted."""
    texts: dict[int, str] = {}
    for document_id in cover:
        if found := _recall(document_id):
            yield document_id, found
            continue
        if document_id not in texts:
            ahead = [other for other in cover.upcoming(FETCH_AHEAD) if other not in _kept]
            rows = Document.objects.filter(id__in=[document_id, *ahead])
            texts = dict(rows.values_list("id", "text"))
        if document_id in texts:
            yield document_id, profile(document_id, texts[document_id])


def phrase_sets(document_ids: Sequence[int]) -> list[Hashes]:
    """Each document's `ranking.phrases`; none for one that has just been deleted."""
    with _lock:
        found = {id: _phrases[id] for id in document_ids if id in _phrases}
    missing = set(document_ids) - set(found)
    words = {id: kept.tokens.hashes for id in missing if (kept := _recall(id))}
    if unread := missing - set(words):
        texts = Document.objects.filter(id__in=unread).values_list("id", "text")
        words |= {id: tokenize(text).hashes for id, text in texts}
    for document_id, hashes in words.items():
        found[document_id] = ranking.phrases(hashes)
        if len(found[document_id]) <= KEPT_PHRASES:
            with _lock:
                _phrases[document_id] = found[document_id]
    return [found.get(id, np.empty(0, np.uint64)) for id in document_ids]


def _recall(document_id: int) -> Profile | None:
    with _lock:
        return _kept.get(document_id)
