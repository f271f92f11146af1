"""What a pair of sentences is worth, in points: above 0 it speaks for copying, below against.

The weights were fitted to tell reworded and translated passages from classmates' honest essays.
Raising one finds looser copies, and alarms more honest writers. docs/meaning.md has the figures.
"""

from math import log, sqrt
from typing import NamedTuple

from plagcheck.engine.meaning.pairs import Candidate

TOPIC_SHARE = 0.8  # of the topic level, which the cosine has to exceed
# A pair's likeness counts by the root of its length over the usual, up to twice that.
USUAL_WORDS = 20


class Weights(NamedTuple):
    likeness: float
    least_likeness: float
    rare_words: float
    """For the root of their nats."""
    # Costs:
    pair: float
    uneven: float
    """For the logarithm of the ratio of the two sides' lengths."""
    joined: float
    """For a side that is two sentences."""
    skip: float
    """For each sentence, of either text, between this pair and the one before."""


REWORDED = Weights(10, 0.15, 2.4, pair=5.5, uneven=0.5, joined=0.5, skip=0.6)
# Words say nothing here, and a translation keeps closer to its source's sentences.
TRANSLATED = Weights(20, 0, 0, pair=1, uneven=2, joined=3.8, skip=2.8)
# Rewording that has replaced every rare word is judged like a translation, with a quarter off,
# since most honest essays on a source's topic are in its language.
THOROUGH = Weights(15, 0, 0, pair=0.75, uneven=1.5, joined=2.85, skip=2.1)


def evidence(pair: Candidate, weights: Weights) -> float:
    length = sqrt(min(pair.words, pair.source_words, 2 * USUAL_WORDS) / USUAL_WORDS)
    likeness = pair.cosine - TOPIC_SHARE * pair.level - weights.least_likeness
    sentences = pair.end - pair.start + pair.source_end - pair.source_start
    return (
        weights.likeness * length * likeness
        + weights.rare_words * sqrt(pair.rare_words)
        - weights.pair
        - weights.uneven * abs(log(pair.words / pair.source_words))
        - weights.joined * (sentences - 2)
    )
