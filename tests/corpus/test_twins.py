import random
from dataclasses import replace

import numpy as np
import pytest

from plagcheck.corpus import bands, documents, originals, twins
from plagcheck.corpus.models import LIBRARY, NO_SOURCE, Document
from plagcheck.engine.sketch.fingerprint import fingerprint
from plagcheck.engine.sketch.measures import Likeness
from plagcheck.engine.sketch.simhash import NEAR_BITS, distance
from plagcheck.engine.text.tokens import tokenize
from plagcheck.jobs.runner import drain
from tests.support.prose import prose
from tests.support.school import as_file

pytestmark = pytest.mark.django_db

COURSE = 7
TEXT = prose(1)
LONGER = f"{TEXT} {prose(2, 20)}"
REORDERED = " ".join(sorted(TEXT.split()))


def indexed(text, scope=LIBRARY):
    return documents.index(originals.store(as_file(text), "a.txt", scope))


def test_twins_are_told_apart_and_strangers_left_out():
    longer, reordered = indexed(LONGER), indexed(REORDERED, COURSE)
    indexed(prose(3))
    indexed(f"{TEXT} {prose(4, 200)}")
    assert [(twin.document, twin.likeness) for twin in twins.twins(indexed(TEXT, COURSE))] == [
        (longer, Likeness.NEARLY_SAME),
        (reordered, Likeness.REORDERED),
    ]


def test_a_paper_that_is_not_stored_is_nobodys_twin():
    source, unstored = indexed(TEXT), indexed(TEXT, NO_SOURCE)
    assert twins.twins(source) == []
    assert [twin.document for twin in twins.twins(unstored)] == [source]


def test_an_unread_document_has_no_twins():
    assert twins.twins(originals.store(as_file(TEXT), "a.txt", LIBRARY)) == []


def test_the_block_table_finds_the_pairs_that_brute_force_does():
    rng = random.Random(1)
    marks = replace(fingerprint(tokenize("")), signature=np.zeros(128, np.uint32))
    hashes = {}
    for centre in (rng.getrandbits(64) for _ in range(8)):
        for _ in range(15):
            value = centre ^ sum(1 << bit for bit in rng.sample(range(64), rng.randrange(5)))
            document = Document.objects.create(size=0)
            bands.write(document, replace(marks, simhash=value))
            hashes[document] = value
    for document, value in hashes.items():
        near = {other.id for other in hashes if distance(value, hashes[other]) <= NEAR_BITS}
        assert set(twins.candidates(document)) == near - {document.id}


def test_the_library_groups_follow_its_sources():
    first, longer, reordered = map(indexed, (TEXT, LONGER, REORDERED))
    pair = [indexed(prose(5)), indexed(prose(5).upper())]
    indexed(prose(6))
    indexed(prose(6), COURSE)
    drain()
    groups = twins.library_groups()
    assert [group.members for group in groups] == [[longer, first, reordered], pair]
    assert groups[0].representative == longer

    documents.remove(pair[0])
    assert len(twins.library_groups()) == 1
