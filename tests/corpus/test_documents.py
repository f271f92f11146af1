import pytest

from plagcheck.corpus import bands, documents, originals
from plagcheck.corpus.models import LIBRARY, Document, OriginalPart, PassageBand
from plagcheck.engine.sketch.fingerprint import SCHEME
from tests.support.prose import prose
from tests.support.school import as_file

pytestmark = pytest.mark.django_db


def stored(content):
    return originals.store(as_file(content), "a.txt", LIBRARY)


def test_an_original_of_several_parts_comes_back_whole():
    data = bytes(range(256)) * 10_000
    assert originals.read(stored(data)) == data


def test_indexing_twice_writes_the_keys_once():
    waiting = stored(prose(1))
    documents.index(Document.objects.get())
    document = documents.index(waiting)
    assert (document.scheme, len(document.signature), document.words) == (SCHEME, 512, 300)
    assert sum(table.objects.count() for table in bands.TABLES) == document.key_count


def test_a_document_that_is_moved_while_it_is_read_gets_keys_in_its_new_scope():
    waiting = stored(prose(1))
    documents.move(Document.objects.get(), 7)
    assert documents.index(waiting).scope == 7
    assert set(PassageBand.objects.values_list("scope", flat=True)) == {7}


@pytest.mark.parametrize("keys_can_be_computed_again", [True, False])
def test_removal_leaves_nothing(keys_can_be_computed_again):
    document = documents.index(stored(prose(1)))
    if not keys_can_be_computed_again:
        Document.objects.update(text=prose(2))
    documents.remove(document)
    for model in (Document, OriginalPart, *bands.TABLES):
        assert not model.objects.exists()
