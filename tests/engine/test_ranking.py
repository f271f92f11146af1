from plagcheck.engine.candidates.ranking import phrases, promise
from plagcheck.engine.text.tokens import word_hashes
from tests.support.prose import excerpt, prose


def test_an_edited_copy_outranks_the_classmates_who_restate_the_prompt():
    prompt, essay = prose("prompt", 45), prose("essay")
    edited = " ".join(excerpt(essay, first, 4) + " other" for first in range(100, 150, 5))
    texts = ["", f"{prose(1)} {edited}", *(f"{prompt} {prose(n)}" for n in range(2, 12))]
    found = promise(word_hashes(f"{prompt} {essay}"), [phrases(word_hashes(t)) for t in texts])
    assert found[0] == 1
    assert found[1] > found[2:].max() > 10
