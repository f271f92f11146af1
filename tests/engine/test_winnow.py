from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.sketch.winnow import WINDOW_TOKENS, passage_keys
from plagcheck.engine.text.tokens import tokenize

words = st.sampled_from(["a", "of", "it", "the", "河", "水", "river", "flood", "bridge", "meadow"])
run = st.lists(words, min_size=WINDOW_TOKENS, max_size=WINDOW_TOKENS)


def keys(*parts):
    return set(passage_keys(tokenize(" ".join(w for part in parts for w in part))).keys.tolist())


@given(st.lists(words), run, st.lists(words))
def test_a_run_keeps_its_keys_in_any_surroundings(before, shared, after):
    assert keys(shared)
    assert keys(shared) <= keys(before, shared, after)


def test_an_empty_text_has_no_keys():
    assert keys([]) == set()
