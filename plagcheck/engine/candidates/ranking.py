"""Ranks candidates by a quick second look, to tell an edited copy from a chance key.

Either may share only one key with the essay. But the copy also shares many short phrases in one
place, which the other candidates lack.
"""

from collections.abc import Sequence

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, Mask, Weights, distinct
from plagcheck.engine.candidates.cover import REACH_TOKENS
from plagcheck.engine.text.shingles import shingles

PHRASE_WORDS = 3


def phrases(words: Hashes) -> Hashes:
    return distinct(shingles(words, PHRASE_WORDS))


def promise(essay_words: Hashes, candidates: Sequence[Hashes]) -> Weights:
    """For each candidate's `phrases`, 1 plus the most that it shares within reach of one place.

    A phrase counts once, and for less the more candidates have it. Not for nothing: whether a
    match is commonplace depends on finding the others who share it.
    """
    return best_places(essay_words, candidates)[0]


def best_places(
    essay_words: Hashes, candidates: Sequence[Hashes], skip: Mask | None = None
) -> tuple[Weights, Indices]:
    """Each candidate's `promise`, and the token where it has it. `skip` marks tokens to ignore."""
    ours, places = np.unique(shingles(essay_words, PHRASE_WORDS), return_index=True)
    if skip is not None:
        ours, places = ours[~skip[places]], places[~skip[places]]
    best, where = np.zeros(len(candidates)), np.zeros(len(candidates), np.int64)
    if len(ours) and candidates:
        shared = [places[_has(theirs, ours)] for theirs in candidates]
        owners = np.repeat(np.arange(len(candidates)), [len(some) for some in shared])
        line = np.sort((owners << 32) + np.concatenate(shared))
        at = line & 0xFFFFFFFF
        sums = np.concatenate(([0.0], (np.bincount(at)[at] ** -0.5).cumsum()))
        nearby = sums[line.searchsorted(line + REACH_TOKENS)] - sums[:-1]
        np.maximum.at(best, owners, nearby)
        peaks = nearby == best[owners]
        where[owners[peaks]] = at[peaks]
    return 1 + best, where


def _has(ordered: Hashes, wanted: Hashes) -> Mask:
    if not len(ordered):
        return np.zeros(len(wanted), np.bool_)
    found: Mask = ordered.take(ordered.searchsorted(wanted), mode="clip") == wanted
    return found
