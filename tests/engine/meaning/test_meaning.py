"""The engine's side of the search by meaning, on vectors that the tests choose."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.align import align
from plagcheck.engine.meaning import neighbours
from plagcheck.engine.meaning.chains import chains, mirrored
from plagcheck.engine.meaning.codes import DIMENSIONS, compress, expand
from plagcheck.engine.meaning.passages import passages
from plagcheck.engine.meaning.sentences import Sentences
from plagcheck.engine.meaning.splitting import LONG_WORDS, split, wording
from plagcheck.engine.passages import Passage, Run
from plagcheck.engine.scoring.commonplace import mark_commonplace
from plagcheck.engine.scoring.overlaps import without_overlaps
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import excerpt, prose


def unit(vectors):
    return (vectors / np.linalg.norm(vectors, axis=1, keepdims=True)).astype(np.float32)


def random_vectors(seed, count):
    return unit(np.random.default_rng(seed).standard_normal((count, DIMENSIONS)))


IDEAS = random_vectors(0, 100)


def saying(ideas, language, text=None, topic=0.0):
    """A text with a sentence of 15 words for each idea."""
    tokens = tokenize(text or prose(language, 15 * len(ideas)))
    vectors = unit(IDEAS[ideas] + topic * IDEAS[-1])
    return Sentences(tokens, split(tokens), compress(vectors), [language] * len(ideas))


def found(essay, source):
    return passages(chains(essay, source), essay.tokens, source.tokens)


def test_sentences_in_the_sources_order_are_a_passage_from_both_sides():
    essay, source = saying([50, 51, 3, 4, 5, 52], "de"), saying(list(range(10)), "en")
    [ours] = found(essay, source)
    [theirs] = passages(mirrored(chains(essay, source)), source.tokens, essay.tokens)
    assert (ours.kind, ours.words, ours.excluded) == ("translated", 45, None)
    assert essay.tokens.text[ours.start : ours.end + 1] == excerpt(essay.tokens.text, 30, 45)
    assert source.tokens.text[theirs.start : theirs.end + 1] == excerpt(source.tokens.text, 45, 45)
    assert [theirs] == found(source, essay)


@pytest.mark.parametrize(
    ("ideas", "languages", "topic"),
    [
        ([50, 3, 51], ("de", "en"), 0),
        ([8, 1, 50, 51, 52, 6], ("de", "en"), 0),
        ([50, 51, 52, 53, 54, 55], ("de", "en"), 3),
        ([3, 4, 5], ("sw", "en"), 0),
    ],
    ids=["one sentence", "no order", "only the topic", "a language that the model lacks"],
)
def test_what_is_no_passage(ideas, languages, topic):
    source = saying(list(range(10)), languages[1], topic=topic)
    assert found(saying(ideas, languages[0], topic=topic), source) == []


def test_parts_that_are_not_the_answer_lend_no_evidence():
    essay, source = saying([3, 4, 5], "de"), saying(list(range(10)), "en")
    apart = np.arange(len(essay.tokens)) < 30
    assert not passages(chains(essay, source), essay.tokens, source.tokens, apart)
    assert not found(essay.without(apart), source)


def test_shared_wording_holds_where_both_are_found():
    source = saying(list(range(6)), "en")
    text = f"{excerpt(source.tokens.text, 0, 30)} {prose('new', 60)}"
    essay = saying(list(range(6)), "en", text)
    both = align(essay.tokens, source.tokens) + found(essay, source)
    settled = without_overlaps(essay.tokens, both)
    assert [(p.kind, p.words) for p in settled] == [("verbatim", 30), ("reworded", 60)]


@pytest.mark.parametrize(
    ("kind", "start", "evidence", "authors", "excluded"),
    [
        ("reworded", 400, 20, 1, None),
        ("reworded", 400, 10, 1, "commonplace"),
        ("reworded", 400, 20, 4, "commonplace"),
        ("reworded", 0, 20, 1, "commonplace"),
        ("translated", 400, 10, 4, None),
    ],
)
def test_classmates_need_more(kind, start, evidence, authors, excluded):
    place = Run(start, start + 350, 500, 850)
    passage = Passage(*place, kind, (), words=60, evidence=evidence, pairs=(place,))
    papers = {author: [passage] for author in range(authors)}
    marked = mark_commonplace(tokenize(prose(1)), papers, {author: author for author in papers})
    assert marked[0][0].excluded == excluded


@given(
    st.lists(st.sampled_from(["word ", "Dr. ", "end. ", "\n", "\n\n", "字字", "。", ", "])),
    st.integers(1, 30),
)
def test_sentences_are_in_order_and_of_bounded_length(pieces, times):
    tokens = tokenize("".join(piece * times for piece in pieces))
    spans = split(tokens)
    assert (np.diff(spans.ravel()) >= 0).all() and len(wording(tokens, spans)) == len(spans)
    assert all(0 < tokens.sizes[first:last].sum() <= LONG_WORDS + 1e-6 for first, last in spans)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Thе old mi\u200bll stооd by the river.", "The old mill stood by the river."),
        ("THE OLD MILL STOOD BY THE RIVER.", "The old mill stood by the river."),
        ("Старая мельница стояла у реки Volga.", "Старая мельница стояла у реки Volga."),
        (
            "Eski değirmen ırmağın kıyısında duruyordu.",
            "Eski değirmen ırmağın kıyısında duruyordu.",
        ),
    ],
)
def test_the_model_reads_through_disguises(text, read):
    tokens = tokenize(text)
    assert wording(tokens, split(tokens)) == [read]


def test_codes_keep_the_order_of_cosines():
    ones = random_vectors(1, 200)
    others = unit(ones + np.linspace(0.3, 2, 200)[:, None] * random_vectors(2, 200))
    kept = (expand(compress(ones)) * expand(compress(others))).sum(axis=1)
    assert np.abs(kept - 0.9 * (ones * others).sum(axis=1)).mean() < 0.025


def test_brute_force_agrees_with_counting_signs():
    asked, stored = random_vectors(3, 5), random_vectors(4, 50)
    hits = neighbours.nearest(compress(asked), np.arange(50), compress(stored), 3)
    far = ((asked > 0)[:, None] != (stored > 0)).sum(axis=2)
    assert (far[hits[:, 0], hits[:, 1]] == hits[:, 2]).all()
    assert (np.sort(hits[:, 2].reshape(5, 3)) == np.sort(far)[:, :3]).all()
