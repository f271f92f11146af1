import pytest

from plagcheck.engine.scoring.boilerplate import Common, boilerplate
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import prose

PLEDGE = prose("pledge", 45)


def found(texts, authors=None):
    return boilerplate(
        list(zip(authors or range(99), map(Parts, map(tokenize, texts)), strict=False))
    )


def papers(sharing, others, shared=PLEDGE):
    return [f"{shared * (n < sharing)}\n\n{prose(n, 90)}" for n in range(sharing + others)]


@pytest.mark.parametrize(
    ("sharing", "others", "is_boilerplate"),
    [(8, 0, True), (8, 7, True), (8, 8, False), (7, 0, False), (6, 2, False), (0, 0, False)],
)
def test_it_takes_most_of_the_class_and_eight_authors(sharing, others, is_boilerplate):
    assert found(papers(sharing, others)) == [Common(PLEDGE, sharing)] * is_boilerplate


def test_versions_count_as_one_author():
    assert found(papers(12, 0), authors=[n // 2 for n in range(12)]) == []


def test_an_essay_that_most_hand_in_is_no_boilerplate_but_their_declaration_is():
    copies = [f"{PLEDGE}\n\n{prose('essay')}"] * 12
    assert found(copies) == []
    assert found(copies + papers(8, 0)) == [Common(PLEDGE, 8)]


def test_short_questions_count_and_stock_phrases_do_not():
    question, phrase = "Why do rivers flood in winter?", "in my opinion it is a good idea"
    texts = [
        f"{question}\n{prose(n, 20)[:-1]}x{n} {phrase} x{n} {prose(-n - 1, 40)}" for n in range(9)
    ]
    assert found(texts) == [Common(question, 9)]


def test_what_the_class_quotes_is_no_excuse_for_leaving_off_the_marks():
    assert found([*papers(9, 0, f"“{PLEDGE}”"), f"{PLEDGE} {prose('bare')}"]) == []
