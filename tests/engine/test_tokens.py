import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.arrays import scramble
from plagcheck.engine.text.folding import fold_character
from plagcheck.engine.text.tokens import BASE, STEM_LETTERS, tokenize, word_hashes
from tests.support.prose import prose


def slow_hashes(words):
    sums = [sum(ord(c) * BASE**n for n, c in enumerate(word)) % 2**64 for word in words]
    return scramble(np.array(sums, np.uint64)).tolist()


def words_of(text):
    tokens = tokenize(text)
    return [text[start:end] for start, end in zip(tokens.starts, tokens.ends, strict=True)]


@given(st.text("abcXYZ09 .,\n'éßﬁ\u0301\u200b\u2800Жд𝐀한"))
def test_hashes_equal_those_of_a_loop_over_words(text):
    words = "".join(map(fold_character, text)).split()
    tokens = tokenize(text)
    assert tokens.hashes.tolist() == word_hashes(text).tolist() == slow_hashes(words)
    assert tokens.stems.tolist() == slow_hashes(word[:STEM_LETTERS] for word in words)


@given(st.text())
def test_offsets_lie_in_the_text_and_in_order(text):
    tokens = tokenize(text)
    assert (tokens.starts < tokens.ends).all()
    assert (tokens.ends <= len(text)).all()
    assert (np.diff(tokens.starts) >= 0).all()


def test_a_long_text_hashes_as_a_short_one_does():
    text = prose(1, 30_000)
    assert tokenize(text).hashes.tolist() == slow_hashes(re.findall(r"\w+", text.lower()))


def test_offsets_count_code_points_of_the_original():
    assert words_of("😀 Oﬃce cafe\u0301, 𝐀b!") == ["Oﬃce", "cafe\u0301", "𝐀b"]


def test_unspaced_scripts_have_a_token_per_character():
    assert words_of("東京abc 12年") == ["東", "京", "abc", "12", "年"]


@pytest.mark.parametrize("text", ["", " \n", "...", "\u200b"])
def test_a_text_without_words_has_no_tokens(text):
    assert len(tokenize(text)) == tokenize(text).words == 0


def test_one_enormous_word_is_one_token():
    assert len(tokenize("a" * 200_000 + " b")) == 2
