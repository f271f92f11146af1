"""SimHash (Charikar, 2002): 64 bits that stand for a text's vocabulary, in whatever order.

Invariant: two fingerprints within NEAR_BITS of each other share a block key, since that many
differing bits cannot touch all BLOCKS blocks (Manku, Jain and Das Sarma, 2007).
"""

from dataclasses import dataclass

import numpy as np

from plagcheck.engine.arrays import Hashes, Indices, scramble
from plagcheck.engine.text.tokens import Tokens

BITS = 64
BLOCKS = 4
BLOCK_BITS = BITS // BLOCKS
NEAR_BITS = BLOCKS - 1

# Long words are the rare ones in every language, and unlike a count over the corpus, length never
# drifts under a stored fingerprint. A steeper rise lets a few edited words move more bits.
WEIGHT_BY_LETTERS = np.array([0, 1, 1, 1, 2, 4, 6, 8, 10, 12])

# Any two Thai texts use the same letters, so in an unspaced script a few in a row are the "word".
UNSPACED_RUN = 3
_LETTERS_PER_UNSPACED = 3

_WORDS_AT_ONCE = 4096  # bounds the memory, and keeps the sums exact in 32-bit floats


@dataclass(frozen=True, slots=True, eq=False)
class Vocabulary:
    """A text's distinct words, sorted by hash, each with its weight."""

    words: Hashes
    weights: Indices


def vocabulary(tokens: Tokens) -> Vocabulary:
    words, letters = tokens.hashes, tokens.letters
    if tokens.sizes.min(initial=1) < 1:
        words, letters = _join_unspaced(tokens)
    order = words.argsort()
    is_new = np.ones(len(words), np.bool_)
    is_new[1:] = words[order[1:]] != words[order[:-1]]
    chosen = order[is_new]
    return Vocabulary(words[chosen], WEIGHT_BY_LETTERS.take(letters[chosen], mode="clip"))


def _join_unspaced(tokens: Tokens) -> tuple[Hashes, Indices]:
    unspaced = tokens.sizes < 1
    touches_next = unspaced[:-1] & unspaced[1:] & (tokens.ends[:-1] >= tokens.starts[1:])
    words, letters = tokens.hashes.copy(), tokens.letters.copy()
    touches_next = np.append(touches_next, False)
    growing = np.arange(len(tokens))
    for step in range(1, UNSPACED_RUN):
        growing = growing[touches_next[growing + step - 1]]
        words[growing] = scramble(words[growing] * np.uint64(3) + tokens.hashes[growing + step])
        letters[growing] += _LETTERS_PER_UNSPACED
    return words, letters


def simhash(vocabulary: Vocabulary) -> int:
    """Each bit is the one that most of the weight votes for; a tie gives 0."""
    words, weights = vocabulary.words.astype("<u8"), vocabulary.weights.astype(np.float32)
    votes = np.zeros(BITS)
    for start in range(0, len(words), _WORDS_AT_ONCE):
        some = slice(start, start + _WORDS_AT_ONCE)
        word_bits = np.unpackbits(words[some].view(np.uint8), bitorder="little").reshape(-1, BITS)
        votes += weights[some] @ word_bits.astype(np.float32)
    bits = np.packbits(2 * votes > vocabulary.weights.sum(), bitorder="little")
    return int.from_bytes(bits.tobytes(), "little")


def distance(left: int, right: int) -> int:
    """The number of bits in which two fingerprints differ."""
    return (left ^ right).bit_count()


def block_keys(fingerprint: int) -> Hashes:
    """Each block's bits, with the block's number above them."""
    mask = (1 << BLOCK_BITS) - 1
    keys = [n << BLOCK_BITS | fingerprint >> n * BLOCK_BITS & mask for n in range(BLOCKS)]
    return np.array(keys, np.uint64)
