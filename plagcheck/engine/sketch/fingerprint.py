"""Everything that is stored to find a document again."""

from collections.abc import Sequence
from dataclasses import dataclass

from plagcheck.engine.arrays import Hashes, distinct
from plagcheck.engine.sketch.bands import document_keys
from plagcheck.engine.sketch.minhash import Slots, minhash
from plagcheck.engine.sketch.simhash import block_keys, simhash, vocabulary
from plagcheck.engine.sketch.winnow import passage_keys
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens

# Raise this with any change to folding, tokens, hashing, weights or the choice of keys.
SCHEME = 2


@dataclass(frozen=True, slots=True, eq=False)
class Fingerprint:
    signature: Slots
    simhash: int
    document_keys: Hashes
    passage_keys: Hashes

    @property
    def block_keys(self) -> Hashes:
        return block_keys(self.simhash)


def fingerprint(tokens: Tokens) -> Fingerprint:
    return fingerprints([tokens])[0]


def fingerprints(texts: Sequence[Tokens]) -> list[Fingerprint]:
    """A step for all texts before the next: its code then stays in the processor's caches."""
    typed = [tokens.as_typed or tokens for tokens in texts]
    signatures = [minhash(shingles(tokens.hashes)) for tokens in typed]
    simhashes = [simhash(vocabulary(tokens)) for tokens in typed]
    bands = [document_keys(signature) for signature in signatures]
    passages = [distinct(passage_keys(tokens).keys) for tokens in texts]
    return list(map(Fingerprint, signatures, simhashes, bands, passages))
