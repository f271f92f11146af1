import doctest
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from datasketch import LeanMinHash, MinHash
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine import Scheme, SchemeMismatch, Signature, Unit, sign, sign_all, tokenize
from plagcheck.engine.sketch.minhash import minhash
from plagcheck.engine.text.shingles import jaccard
from tests.support.prose import prose


@given(st.integers(0, 60), st.integers(0, 60))
def test_merging_gives_the_signature_of_the_union(one, another):
    texts = prose(1, one), prose(2, another)
    union = np.concatenate([Scheme().shingles(text) for text in texts])
    assert sign(texts[0]).merge(sign(texts[1])) == Signature(Scheme(), minhash(union))


@pytest.mark.parametrize(
    "other", [Scheme(size=4), Scheme(slots=64), Scheme(Unit.CHARACTERS), Scheme(version=1)], ids=str
)
@pytest.mark.parametrize("operation", [Signature.similarity, Signature.merge])
def test_schemes_are_not_mixed(operation, other):
    stored = Signature(other, np.zeros(other.slots, np.uint32)).to_bytes()
    with pytest.raises(SchemeMismatch, match="one scheme"):
        operation(sign(prose(1)), Signature.from_bytes(stored))


def test_datasketch_reads_our_bytes_and_we_read_its():
    theirs = MinHash(hashfunc=lambda value: value >> 32, scheme="affine32")
    theirs.update_batch(Scheme().shingles(prose(1)).tolist())
    theirs, ours = LeanMinHash(theirs), sign(prose(1))
    written = bytearray(theirs.bytesize("<"))
    theirs.serialize(written, "<")
    assert LeanMinHash.deserialize(ours.to_datasketch(), "<") == theirs
    assert Signature.from_datasketch(bytes(written)) == ours


def test_bytes_that_are_cut_short_are_refused():
    data = sign(prose(1), Scheme(slots=8)).to_bytes()
    for length in range(len(data)):
        with pytest.raises(ValueError, match=r"not written by|no little-endian"):
            Signature.from_bytes(data[:length])


@given(st.lists(st.text("ab é東ν\u200b\u0301", max_size=12) | st.just(prose(1, 3000)), max_size=8))
def test_texts_signed_together_do_not_affect_each_other(texts):
    expected = [Signature(Scheme(size=1), minhash(tokenize(text).hashes)) for text in texts]
    assert sign_all(texts, Scheme(size=1)) == expected


def test_empty_texts_resemble_nothing():
    assert sign("").similarity(sign("")) == 0
    assert sign(prose(1)).similarity(sign(prose(1))) == 1


@given(st.text("ab .", max_size=20), st.text("aB,\n", max_size=20))
def test_character_shingles_equal_those_of_python_sets(left, right):
    plain = (" ".join(t.lower().replace(".", " ").replace(",", " ").split()) for t in (left, right))
    a, b = ({text[n : n + 3] for n in range(len(text) - 2)} for text in plain)
    found = jaccard(*map(Scheme(Unit.CHARACTERS, 3).shingles, (left, right)))
    assert found == (len(a & b) / len(a | b) if a | b else 0)


def test_the_engine_loads_no_framework():
    script = "import sys, plagcheck.engine; sys.exit(bool({'django', 'scipy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_manuals_examples_hold():
    page = Path(__file__).parents[2] / "docs" / "near-duplicates.md"
    result = doctest.testfile(str(page), False, optionflags=doctest.ELLIPSIS, encoding="utf-8")
    assert result.attempted and not result.failed
