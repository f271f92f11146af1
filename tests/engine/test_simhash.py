import random

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.sketch.simhash import NEAR_BITS, block_keys, distance, simhash, vocabulary
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import prose


def simhash_of(text):
    return simhash(vocabulary(tokenize(text)))


@given(st.integers(0, 400))
def test_each_bit_is_the_weighted_majority_of_the_words(length):
    found = vocabulary(tokenize(prose(length, length)))
    words = list(zip(found.words.tolist(), found.weights.tolist(), strict=True))
    votes = [sum(w if word >> bit & 1 else -w for word, w in words) for bit in range(64)]
    assert simhash(found) == sum(1 << bit for bit, vote in enumerate(votes) if vote > 0)


def test_order_and_repetition_do_not_count():
    words = prose(1).split()
    assert simhash_of(" ".join(sorted(words * 2))) == simhash_of(" ".join(words))


def test_a_long_word_outweighs_short_ones():
    assert simhash_of("it is of photosynthesis and so on") == simhash_of("photosynthesis")


@given(st.integers(0, 2**64 - 1), st.sets(st.integers(0, 63), max_size=NEAR_BITS))
def test_near_fingerprints_share_a_block(fingerprint, flipped):
    other = fingerprint ^ sum(1 << bit for bit in flipped)
    assert distance(fingerprint, other) == len(flipped)
    assert len(np.intersect1d(block_keys(fingerprint), block_keys(other)))


def test_unspaced_texts_are_not_alike_for_having_one_alphabet():
    letters = [chr(code) for code in range(0x0E01, 0x0E2F)]
    rng = random.Random(1)
    phrases = ["".join(rng.choices(letters, k=30)) for _ in range(100)]
    one, another = phrases[:50], phrases[50:]
    assert distance(simhash_of(" ".join(one)), simhash_of(" ".join(another))) > 16
    assert simhash_of(" ".join(one)) == simhash_of(" ".join(reversed(one)))
