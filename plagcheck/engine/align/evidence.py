"""Stage 2: how surprising each shared stretch would be in two honest texts, in nats.

Everyday words say little, and so do the words and pairs of words that either text uses elsewhere:
they belong to the topic. No other document is consulted, so the second essay of a class is judged
as the two-hundredth is.
"""

import numpy as np

from plagcheck.engine.align.profile import Profile
from plagcheck.engine.align.seeds import Stretches
from plagcheck.engine.arrays import Weights, ranges

# A word that is not common and that neither text repeats: longer ones are rarer, up to a point.
SURPRISE = 9.5
SURPRISE_PER_LETTER = 0.4
MOST_LETTERS = 12
# How fully everyday use and the texts' own repeats explain a shared word, and their repeats a
# shared pair. Higher spares more honest classmates and misses more edited copies.
EVERYDAY = 3.0
TOPIC = 1.25
STOCK_PHRASE = 1.2
# Within a phrase each word half predicts the next, so words after the first count this much.
FOLLOWING = 0.2
_SMOOTHING = 50  # tokens added to a text's length, so that one repeat cannot rule a tiny text


def evidence(stretches: Stretches, essay: Profile, source: Profile) -> Weights:
    here = ranges(stretches.here, stretches.lengths)
    there = here + (stretches.there - stretches.here).repeat(stretches.lengths)
    uses = essay.other_uses[here], source.other_uses[there]
    rate = (uses[0] / (essay.counted + _SMOOTHING) + uses[1] / (source.counted + _SMOOTHING)) / 2
    letters = np.minimum(essay.tokens.letters[here], MOST_LETTERS)
    chance = np.exp(-SURPRISE - SURPRISE_PER_LETTER * letters)
    chance += EVERYDAY * essay.everyday[here] + TOPIC * rate

    follows = (essay.other_pair_uses[here] + source.other_pair_uses[there]).astype(np.float64)
    follows[1:] /= (uses[0] + uses[1])[:-1] + 1
    nats = -FOLLOWING * np.log(np.minimum(chance + STOCK_PHRASE * follows, 1))
    firsts = stretches.lengths.cumsum() - stretches.lengths
    nats[firsts] = -np.log(np.minimum(chance[firsts], 1))
    return np.add.reduceat(nats, firsts)
