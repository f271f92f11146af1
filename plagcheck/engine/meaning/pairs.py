"""Which sentences of two texts might say the same, and what speaks for each such pair.

Either side of a pair may be two sentences, since rewording and translating split and join them.
Nothing but the two texts is consulted, so the second essay of a class is judged as the last is,
and a source's other copies take nothing from the evidence.
"""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

import numpy as np

from plagcheck.engine.align.evidence import EVERYDAY, TOPIC
from plagcheck.engine.arrays import Indices, Vectors, Weights
from plagcheck.engine.meaning.sentences import Sentences

PARTNERS = 3  # tried for each sentence
LEAST_COSINE = 0.45
# A sentence's *topic level* is its mean cosine with the nearest other sentences of both texts,
# after the very nearest. What classmates share seldom stands far above that.
TOPIC_RANKS = slice(1, 4)
LOWEST_LEVEL = 0.3  # stands in for the sentences that two short texts lack
_RAREST = 1e-5  # the chance of a word that is not common and that neither text repeats
_SMOOTHING = 50  # tokens added to a text's length
_BLOCK = 256  # sentences whose cosines are in memory at a time


class Candidate(NamedTuple):
    """Sentences by their numbers; ends are exclusive."""

    start: int
    end: int
    source_start: int
    source_end: int
    cosine: float
    level: float
    words: float
    source_words: float
    rare_words: float
    """The surprise, in nats, of the words that both sides have."""


def candidates(essay: Sentences, source: Sentences) -> Iterator[Candidate]:
    """In the essay's order."""
    near = sorted(dict(_near(essay, source)).items())
    if not near:
        return
    places = np.array([place for place, _ in near])
    levels = _levels(places[:, :2], essay, source) + _levels(places[:, 2:], source, essay)
    for (place, cosine), level in zip(near, (levels / 2).tolist(), strict=True):
        here, there = slice(*place[:2]), slice(*place[2:])
        words = float(essay.words[here].sum()), float(source.words[there].sum())
        rare = _rare_words(essay, here, source, there, sum(words) / 2)
        yield Candidate(*place, cosine, level, *words, rare)


def _near(essay: Sentences, source: Sentences) -> Iterator[tuple[tuple[int, int, int, int], float]]:
    for first in range(0, len(essay), _BLOCK):
        cosines = essay.vectors[first : first + _BLOCK] @ source.vectors.T
        best = np.argsort(-cosines, axis=1)[:, :PARTNERS]
        close = np.take_along_axis(cosines, best, axis=1) >= LEAST_COSINE
        for i, j in zip((close.nonzero()[0] + first).tolist(), best[close].tolist(), strict=True):
            yield (i, i + 1, j, j + 1), float(cosines[i - first, j])
            for k, cosine in _joined(essay.vectors[i], source, j):
                yield (i, i + 1, k, k + 2), cosine
            for k, cosine in _joined(source.vectors[j], essay, i):
                yield (k, k + 2, j, j + 1), cosine


def _joined(vector: Vectors, text: Sentences, number: int) -> Iterator[tuple[int, float]]:
    """Where a sentence and its neighbour together are nearer to the vector than either is."""
    for first in range(max(number - 1, 0), min(number + 1, len(text) - 1)):
        cosine = float(text.joined_vectors[first] @ vector)
        if cosine > (text.vectors[first : first + 2] @ vector).max():
            yield first, cosine


def _levels(spans: Indices, text: Sentences, other: Sentences) -> Weights:
    """The topic level of one or two sentences of `text`, for each row."""
    numbers, which = np.unique(np.append(spans[:, 0], spans[:, 1] - 1), return_inverse=True)
    levels = []
    for block in np.array_split(numbers, len(numbers) // _BLOCK + 1):
        own, theirs = (text.vectors[block] @ each.vectors.T for each in (text, other))
        own[np.arange(len(block)), block] = 0
        lacking = np.full((len(block), TOPIC_RANKS.stop), LOWEST_LEVEL)
        nearest = -np.sort(-np.hstack((own, theirs, lacking)), axis=1)
        levels.append(nearest[:, TOPIC_RANKS].mean(axis=1))
    means: Weights = np.concatenate(levels)[which].reshape(2, -1).mean(axis=0)
    return means


def _rare_words(
    essay: Sentences, here: slice, source: Sentences, there: slice, words: float
) -> float:
    nats = 0.0
    for stem in set().union(*essay.stems[here]) & set().union(*source.stems[there]):
        rates = ((t.uses[stem] - 1) / (len(t.tokens) + _SMOOTHING) for t in (essay, source))
        chance = _RAREST + EVERYDAY * essay.everyday[stem] + TOPIC * sum(rates) / 2
        nats += max(-log(chance * words), 0)
    return nats
