import numpy as np
from datasketch import MinHash
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.sketch.bands import document_keys
from plagcheck.engine.sketch.minhash import minhash
from plagcheck.engine.text.shingles import jaccard, shingles
from plagcheck.engine.text.tokens import word_hashes
from tests.support.prose import prose

texts = st.lists(st.sampled_from("abc"), max_size=30).map(" ".join)


def shingles_of(text):
    return shingles(word_hashes(text))


@given(st.integers(0, 2500), st.sampled_from([16, 128, 840]))
def test_signatures_equal_datasketch_bit_for_bit(count, slots):
    hashes = np.random.default_rng(count).integers(0, 2**64, count, np.uint64)
    expected = MinHash(slots, hashfunc=lambda value: value >> 32, scheme="affine32")
    expected.update_batch(hashes.tolist())
    assert minhash(hashes, slots).tobytes() == expected.hashvalues.tobytes()


@given(texts, texts)
def test_jaccard_equals_that_of_python_sets(left, right):
    a, b = ({*zip(w, w[1:], w[2:], strict=False)} for w in (left.split(), right.split()))
    expected = len(a & b) / len(a | b) if a | b else 0
    assert jaccard(shingles_of(left), shingles_of(right)) == expected


def test_near_duplicates_share_a_band_and_strangers_do_not():
    text = prose(1)
    keys, near, far = (
        set(document_keys(minhash(shingles_of(t))).tolist())
        for t in (text, f"{text} One more sentence.", prose(2))
    )
    assert keys & near
    assert not keys & far


def test_an_empty_document_has_no_band_keys():
    assert len(document_keys(minhash(shingles_of("")))) == 0
