import json

import pytest

from plagcheck.engine.sketch.measures import Likeness, measure
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import prose


def measured(essay, source):
    return measure(tokenize(essay), tokenize(source))


def test_exact_measures_count_distinct_shingles():
    found = measured("a b c d", "A b c d e f a b c")
    assert (found.jaccard, found.essay_in_source, found.source_in_essay) == (2 / 6, 1, 2 / 6)


def test_a_text_agrees_with_itself_everywhere():
    found = measured(prose(1), prose(1))
    assert (found.agreeing_slots, found.agreeing_bands) == (found.slots, found.bands)
    assert (found.estimate, found.estimate_error, found.simhash_distance) == (1, 0, 0)


def test_the_stated_error_is_the_spread_of_the_estimates():
    pairs = [measured(prose(n) + prose(n + 500), prose(n) + prose(n + 900)) for n in range(150)]
    squares = [((m.estimate - m.jaccard) / m.estimate_error) ** 2 for m in pairs]
    assert sum(squares) / len(squares) == pytest.approx(1, abs=0.3)


@pytest.mark.parametrize(
    ("source", "likeness"),
    [
        (f"{prose(1)} {prose(2, 20)}", Likeness.NEARLY_SAME),
        (" ".join(sorted(prose(1).split())), Likeness.REORDERED),
        (f"{prose(1)} {prose(2)}", None),
    ],
    ids=["extended", "sorted", "half"],
)
def test_likeness(source, likeness):
    assert measured(prose(1), source).likeness == likeness


def test_empty_texts_resemble_nothing():
    found = json.loads(json.dumps(measured("", "").as_json()))
    assert found["jaccard"] == found["estimate"] == found["agreeing_bands"] == 0
    assert found["simhash_distance"] is found["likeness"] is None
