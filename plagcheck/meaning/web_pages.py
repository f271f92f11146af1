"""Judges a page that the search of the web has fetched, before it is kept or dropped."""

from plagcheck.engine.arrays import Mask
from plagcheck.engine.meaning.chains import chains
from plagcheck.engine.meaning.passages import passages
from plagcheck.engine.passages import Passage
from plagcheck.engine.text.tokens import Tokens
from plagcheck.meaning import setup, vectors
from plagcheck.meaning.model.files import ModelError

MOST_SENTENCES = 400  # of one page, or about seven seconds; more finds copies from further down


def reworded(document_id: int, essay: Tokens, apart: Mask, page: Tokens) -> list[Passage]:
    """Nothing while the search by meaning is off or cannot run: the web's goes on without it."""
    if not (model := setup.model_if_ready()):
        return []
    try:
        stored = [each.sentences for each in vectors.read([document_id])]
        ours = stored[0] if stored else model.sentences(essay, MOST_SENTENCES)
        found = chains(ours.without(apart), model.sentences(page, MOST_SENTENCES))
    except ModelError:
        return []
    return passages(found, essay, page, apart)
