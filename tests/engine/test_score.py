from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.align import align
from plagcheck.engine.passages import Passage, Region, Run
from plagcheck.engine.scoring.regions import regions
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import excerpt, prose

SOURCE = prose("source")
spans = st.lists(st.integers(0, 40), min_size=2, max_size=2, unique=True).map(sorted)


def scored(essay, **options):
    tokens = tokenize(essay)
    return Scorer(tokens, regions(tokens), **options).add(align(tokens, tokenize(SOURCE)))


@given(st.lists(spans, max_size=4), st.lists(spans, max_size=3))
def test_the_score_counts_each_word_once(matched, excluded):
    scorer = Scorer(tokenize("word " * 40))
    reviewer = [Region(5 * first, 5 * last - 1, "reviewer") for first, last in excluded]
    for first, last in matched:
        run = Run(5 * first, 5 * last - 1, 0, 5 * (last - first) - 1)
        scorer.add([Passage(*run, "verbatim", (run,), last - first)], reviewer)
    inside, outside = ({n for span in some for n in range(*span)} for some in (matched, excluded))
    assert scorer.total == 2.5 * len(inside - outside)


def test_a_partly_quoted_passage_is_split_on_both_sides():
    bare, quoted = excerpt(SOURCE, 0, 25), excerpt(SOURCE, 25, 25)
    essay = f"{prose(1, 48)} {bare} “{quoted}” (Lee, 2019)."
    result = scored(essay)
    assert result.score == 25
    first, second = result.passages
    assert (first.excluded, first.quoted, first.cited) == (None, False, False)
    assert (second.excluded, second.quoted, second.cited) == ("quotation", True, True)
    assert essay[second.start : second.end] == quoted
    assert SOURCE[second.source_start : second.source_end] == quoted

    counted = scored(essay, scored_anyway=["quotation"])
    assert (counted.score, [piece.quoted for piece in counted.passages]) == (50, [False, True])


def test_the_words_that_lead_into_a_quotation_are_no_match():
    result = scored(f"{prose(1, 60)} {excerpt(SOURCE, 0, 4)} “{excerpt(SOURCE, 4, 30)}”")
    assert (result.score, [p.excluded for p in result.passages]) == (0, ["small", "quotation"])


def test_a_match_under_the_smallest_size_is_shown_but_not_scored():
    result = scored(f"{prose(1, 60)} {excerpt(SOURCE, 0, 30)}", min_words=31)
    assert (result.score, [passage.excluded for passage in result.passages]) == (0, ["small"])


def test_a_citation_that_is_bridged_into_a_passage_is_not_scored():
    essay = f"{excerpt(SOURCE, 0, 30)} “{excerpt(SOURCE, 30, 20)}” ({excerpt(SOURCE, 50, 4)})."
    assert [p.excluded for p in scored(essay).passages] == [None, "quotation", "small"]


@given(st.lists(st.sampled_from([" ", "  ", ",\n\n", "\u200b "]), min_size=40, max_size=40), spans)
def test_a_split_falls_on_the_same_words_in_a_source_that_is_spaced_otherwise(gaps, span):
    words = tokenize(excerpt(SOURCE, 0, 40))
    spelt = [words.text[start:end] for start, end in zip(words.starts, words.ends, strict=True)]
    essay = tokenize("".join(word + gap for word, gap in zip(spelt, gaps, strict=True)))
    region = Region(essay.starts[span[0]], essay.ends[span[1] - 1], "reviewer")
    pieces = Scorer(essay).add(align(essay, words), [region]).passages
    (cut,) = (piece for piece in pieces if piece.excluded)
    assert (cut.source_start, cut.source_end) == (words.starts[span[0]], words.ends[span[1] - 1])
