"""Scripts that are written without spaces, where each character is a token of its own."""

import numpy as np

from plagcheck.engine.arrays import Weights
from plagcheck.engine.text.folding import Codes

FIRST_UNSPACED = 0x0E00

# (first, last, the part of a word that one character is). The parts make lengths and scores
# comparable between languages; they are rounded from the lengths of translations.
_BLOCKS = (
    (0x0E00, 0x0EFF, 0.2),  # Thai, Lao
    (0x0F00, 0x109F, 0.2),  # Tibetan, Myanmar
    (0x1780, 0x17FF, 0.2),  # Khmer
    (0x3005, 0x3007, 0.6),  # ideographic marks
    (0x3040, 0x30FF, 0.3),  # Hiragana, Katakana
    (0x3400, 0x9FFF, 0.6),  # Han
    (0xF900, 0xFAFF, 0.6),
    (0x20000, 0x3FFFF, 0.6),
)
_EDGES = np.array([edge for first, last, _ in _BLOCKS for edge in (first, last + 1)], np.uint32)
_PARTS = np.array([1.0, *(part for *_, inside in _BLOCKS for part in (inside, 1.0))])


def word_parts(letters: Codes) -> Weights:
    """Under 1 for a letter of an unspaced script, and 1 for any other."""
    return _PARTS[np.searchsorted(_EDGES, letters, side="right")]
