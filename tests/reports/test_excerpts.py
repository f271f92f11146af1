from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.passages import Passage, Run
from plagcheck.reports import excerpts
from tests.support.prose import prose

TEXT = prose("source", 200)
spans = st.lists(st.tuples(st.integers(0, len(TEXT) - 60), st.integers(4, 60)), max_size=6)


def passages(spans):
    return [
        Passage(at, at + n, at, at + n, "edited", (Run(at + 1, at + n, at + 1, at + n),))
        for at, n in spans
    ]


@given(spans, st.integers(0, 200))
def test_passages_and_runs_keep_their_words(spans, context):
    before = passages(spans)
    cut = excerpts.around(TEXT, before, context)
    for old, new in zip(before, cut.passages, strict=True):
        assert cut.of(new) == TEXT[old.source_start : old.source_end]
        (run,) = new.runs
        assert cut.text[run.source_start : run.source_end] == TEXT[run.start : run.end]


@given(spans)
def test_without_context_nothing_but_the_passages_is_given(spans):
    inside = sorted({offset for at, n in spans for offset in range(at, at + n)})
    cut = excerpts.around(TEXT, passages(spans), 0)
    assert cut.text.replace(excerpts.OMISSION, "") == "".join(TEXT[offset] for offset in inside)


def test_shared_words_mark_where_the_texts_part():
    passage = Passage(0, 17, 500, 600, "edited", (Run(0, 7, 590, 597), Run(13, 17, 500, 504)))
    cut = excerpts.shared_words("one two MINE four", [passage])
    assert cut.of(cut.passages[0]) == "one two […] four"
    assert [cut.text[r.source_start : r.source_end] for r in cut.passages[0].runs] == [
        "one two",
        "four",
    ]
