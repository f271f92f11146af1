"""Where sentences begin, by punctuation alone."""

import re

import numpy as np

from plagcheck.engine.arrays import Indices
from plagcheck.engine.text.tokens import Tokens

_BREAK = re.compile(r"""[.!?…؟۔।]["'”’»)\]]{0,3}\s|[。！？]|\n[ \t]{0,8}\n""")


def sentence_starts(tokens: Tokens) -> Indices:
    """The token that each sentence begins at."""
    breaks = [0, *(found.start() for found in _BREAK.finditer(tokens.text))]
    firsts = np.unique(tokens.starts.searchsorted(breaks))
    return firsts[firsts < len(tokens)]
