import random
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.align import align
from plagcheck.engine.align.stages import SURE_WORDS
from plagcheck.engine.text.tokens import tokenize, word_hashes
from tests.support.prose import excerpt, prose

SOURCE = prose("source", 900)
COPIED = excerpt(SOURCE, 300, 90)
BEFORE, AFTER = prose("before", 150), prose("after", 150)


def planted(passage, source=SOURCE):
    essay = f"{BEFORE} {passage} {AFTER}"
    return essay, align(tokenize(essay), tokenize(source))


def every_fifth(change):
    return " ".join(change(w) if n % 5 == 2 else w for n, w in enumerate(COPIED.split()))


def reordered():
    pieces = [excerpt(COPIED, n, 10) for n in range(0, 90, 10)]
    random.Random(1).shuffle(pieces)
    return " ".join(pieces)


def test_a_pasted_passage_ends_where_the_copying_ends():
    copied = excerpt(SOURCE, 303, 40)
    essay, (passage,) = planted(copied)
    assert essay[passage.start : passage.end] == copied
    assert SOURCE[passage.source_start : passage.source_end] == copied
    assert (passage.kind, passage.words, len(passage.runs)) == ("verbatim", 40, 1)


@pytest.mark.parametrize(
    "edited",
    [
        every_fifth(lambda word: "something"),
        every_fifth(lambda word: ""),
        every_fifth(lambda word: f"{word} really"),
        every_fifth(lambda word: f"x{word[1:]}"),
        reordered(),
    ],
    ids=["replaced", "dropped", "added", "misspelt", "reordered"],
)
def test_an_edited_passage_is_reported_once_with_its_shared_words(edited):
    essay, (passage,) = planted(edited)
    assert passage.kind == "edited"
    assert passage.start == pytest.approx(len(BEFORE), abs=15)
    assert passage.end == pytest.approx(len(BEFORE) + len(edited), abs=15)
    shared = [word_hashes(essay[run.start : run.end]).tolist() for run in passage.runs]
    assert shared == [
        word_hashes(SOURCE[r.source_start : r.source_end]).tolist() for r in passage.runs
    ]
    assert sum(map(len, shared)) >= 65


def test_a_summary_is_one_passage():
    summary = " and so ".join(excerpt(SOURCE, first, 9) for first in range(60, 900, 120))
    _, (passage,) = planted(summary)
    assert passage.words >= 60
    assert passage.source_end - passage.source_start > len(SOURCE) / 2


def test_passages_from_distant_places_stay_apart():
    _, passages = planted(f"{excerpt(SOURCE, 800, 40)} {excerpt(SOURCE, 0, 40)}")
    assert [(passage.kind, passage.words) for passage in passages] == [("verbatim", 40)] * 2


def test_own_words_between_two_copies_are_not_bridged():
    _, passages = planted(f"{excerpt(SOURCE, 0, 45)} {prose(1, 45)} {excerpt(SOURCE, 90, 45)}")
    assert [passage.words for passage in passages] == [45, 45]


def test_the_same_words_in_another_order_are_no_match():
    words = COPIED.split() * 4
    one, other = (" ".join(random.Random(n).sample(words, len(words))) for n in (1, 2))
    assert align(tokenize(one), tokenize(other)) == []


def test_stock_phrases_are_no_match():
    phrases = [
        "on the other hand",
        "in my opinion it is a good idea",
        "for example",
        "first of all",
    ]
    one, other = (
        " ".join(f"{phrase} {prose(f'{n}{phrase}', 8)}" for phrase in phrases) for n in (1, 2)
    )
    assert align(tokenize(one), tokenize(other)) == []


@pytest.mark.parametrize(("essay", "source"), [("", ""), ("", SOURCE), (SOURCE, ""), ("a", "a")])
def test_texts_with_next_to_nothing_in_them(essay, source):
    assert align(tokenize(essay), tokenize(source)) == []


def repetitive(**sizes):
    return st.lists(st.sampled_from(["a", "the", "of", "river", "people"]), **sizes)


@given(repetitive(), repetitive(), repetitive(), repetitive(min_size=SURE_WORDS, max_size=60))
def test_a_shared_run_is_found_however_plain_or_repetitive(before, after, elsewhere, run):
    essay = tokenize(" ".join(before + run + after))
    source = tokenize(" ".join(elsewhere + run + elsewhere))
    passages = align(essay, source)
    start, end = essay.starts[len(before)], essay.ends[len(before) + len(run) - 1]
    assert any(passage.start < end and start < passage.end for passage in passages)
    edges = [edge for passage in passages for edge in (passage.start, passage.end)]
    assert edges == sorted(edges)
    for passage in passages:
        assert all(passage.start <= run.start < run.end <= passage.end for run in passage.runs)


@pytest.mark.parametrize("unit", ["spam ", "to be or not ", f"{COPIED} "])
def test_memory_grows_in_line_with_a_repetitive_text(unit):
    peaks = []
    for words in (10_000, 40_000):
        tokens = tokenize(unit * (words // len(unit.split())))
        tracemalloc.start()
        (passage,) = align(tokens, tokens)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert passage.words == len(tokens)
    assert peaks[1] < 5 * peaks[0]


def test_the_same_names_and_numbers_in_other_words_are_faint():
    facts = [
        f"{excerpt(SOURCE, n, 30).title().split()[n % 7]} Vorna{n} {1900 + n}" for n in range(12)
    ]
    one, other = (
        " ".join(f"{fact} {prose(f'{n}{fact}', 3).lower()}" for fact in facts) for n in (1, 2)
    )
    assert {passage.excluded for passage in align(tokenize(one), tokenize(other))} == {"faint"}


def test_an_edited_copy_in_capitals_is_not_taken_for_names():
    _, (passage,) = planted(every_fifth(lambda word: "something").upper(), SOURCE.upper())
    assert passage.excluded is None


@pytest.mark.parametrize("seed", range(4))
def test_chance_finds_in_a_book_do_not_ride_on_a_real_passage(seed):
    book = prose("book", 50_000)
    essay = f"{prose(seed, 180)} {excerpt(book, 30_000, 40)} {prose(seed + 1, 180)}"
    scored = [passage for passage in align(tokenize(essay), tokenize(book)) if not passage.excluded]
    assert [(passage.kind, passage.words) for passage in scored] == [("verbatim", 40)]


def test_a_paste_does_not_run_on_into_a_sentence_with_a_few_of_the_sources_words():
    copied = prose("copied", 45)
    ours = "So everybody ought to put something in. We should be careful about spending it all."
    theirs = "A charge would give owners a reason to dig. Spending it comes next. It should be."
    essay = f"{prose(1, 60)} {copied} {ours} {prose(2, 60)}"
    (passage,) = align(tokenize(essay), tokenize(f"{prose(3, 60)} {copied} {theirs}"))
    assert essay[passage.start : passage.end] == copied.rstrip(".")


@pytest.mark.parametrize("leads", [True, False])
def test_a_short_sentence_stays_with_a_copy_that_skips_a_part_of_the_source(leads):
    short = "We can all do a lot more for them than that."
    copied = [short, f"{COPIED.capitalize().rstrip('.')}."][:: 1 if leads else -1]
    source = f"{prose('opening', 100)}\n\n{copied[0]}\n\n{prose('quoted', 60)}\n\n{copied[1]}"
    essay = f"{BEFORE}\n\n{' '.join(copied)}\n\n{AFTER}"
    [passage] = align(tokenize(essay), tokenize(source))
    assert essay[passage.start : passage.end + 1] == " ".join(copied)
