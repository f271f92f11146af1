import random
from itertools import combinations

import numpy as np
import pytest

from plagcheck.engine import ByMinHash, BySimHash, Scheme, group
from plagcheck.engine.sketch.groups import group_sketches
from plagcheck.engine.sketch.simhash import NEAR_BITS, distance
from plagcheck.engine.sketch.sketches import Sketch
from plagcheck.engine.text.shingles import jaccard
from tests.support.prose import prose


def brute_force(things, alike):
    groups = [{n} for n in range(len(things))]
    for left, right in combinations(range(len(things)), 2):
        if alike(things[left], things[right]):
            joined = groups[left] | groups[right]
            groups = [joined if n in joined else old for n, old in enumerate(groups)]
    return {frozenset(members) for members in groups if len(members) > 1}


@pytest.mark.parametrize("threshold", [0.3, 0.7, 0.9, 1])
def test_minhash_groups_are_those_of_brute_force(threshold):
    rng = random.Random(1)
    texts = [
        " ".join(f"w{rng.random()}" if rng.random() < rate else w for w in prose(n, 150).split())
        for n in range(12)
        for rate in (0, 0, 0.005, 0.02, 0.05, 0.15)
    ]
    rng.shuffle(texts)
    expected = brute_force(list(map(Scheme().shingles, texts)), lambda *p: jaccard(*p) >= threshold)
    assert set(map(frozenset, group(texts, ByMinHash(threshold)).groups)) == expected


def test_simhash_groups_are_those_of_brute_force():
    rng = random.Random(1)
    hashes = [
        centre ^ sum(1 << bit for bit in rng.sample(range(64), rng.randrange(5)))
        for centre in [rng.getrandbits(64) for _ in range(40)] * 4
    ]
    same_words = np.ones(1, np.uint64).tobytes()
    sketches = [Sketch(value.to_bytes(8, "little"), same_words) for value in hashes]
    expected = brute_force(hashes, lambda *pair: distance(*pair) <= NEAR_BITS)
    assert set(map(frozenset, group_sketches(sketches, BySimHash()).groups)) == expected


def test_the_longest_text_represents_its_group():
    assert group([prose(1), prose(2), f"{prose(1)} And more."]).groups == [[2, 0]]


def test_many_copies_take_one_exact_comparison_each():
    found = group([prose(1, 30)] * 600)
    assert (len(found.groups[0]), found.verified) == (600, 599)


@pytest.mark.parametrize("method", [ByMinHash(), BySimHash()])
@pytest.mark.parametrize("texts", [[], ["", "", "..."]])
def test_texts_without_words_form_no_group(texts, method):
    assert group(texts, method).groups == []
