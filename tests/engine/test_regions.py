import pytest

from plagcheck.engine.scoring.citations import is_cited
from plagcheck.engine.scoring.regions import regions
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import prose

SAID = "the river doesn't forgive our mistakes"
ENTRIES = (
    "Lee, A. (2019). Rivers of England. Leeds: Mill Press.\n"
    "Town Council. Flood review.\n"
    "Ng, B. “What the water left behind.” https://example.org/water"
)


def found(text, template=""):
    return [(r.reason, text[r.start : r.end]) for r in regions(tokenize(text), template)]


@pytest.mark.parametrize(
    "marks",
    ['""', "“”", "„“", "„”", "””", "«»", "»«", "‘’", "''", "‚‘", "「」", "『』", ("« ", " »")],
)
def test_quotations_in_the_marks_of_each_language(marks):
    quotation = f"{marks[0]}{SAID}{marks[1]}"
    text = f"She wrote: {quotation}, and later on {quotation}."
    assert found(text) == [("quotation", quotation)] * 2


def test_straight_marks_in_chinese_need_no_spaces():
    assert found('他说"河水不会原谅我们犯下的错误"然后离开了。') == [
        ("quotation", '"河水不会原谅我们犯下的错误"')
    ]


@pytest.mark.parametrize("between", [" ", "\n", "\n\n"])
@pytest.mark.parametrize("marks", ['""', "“”"])
def test_an_unclosed_mark_swallows_nothing(marks, between):
    quotation = f"{marks[0]}{SAID}{marks[1]}"
    text = f"He said {marks[0]}{prose(1, 60)}{between}She said {quotation}."
    assert found(text) == [("quotation", quotation)]


@pytest.mark.parametrize(
    "text",
    [
        "The students' books and the teachers' pens weren't there in the '90s or the boys' room.",
        'A 12" pipe was laid beside the old 6" pipe.',
        'They call it "lag time" here.',
        f'"{prose(1, 900)}"',
    ],
)
def test_marks_that_quote_nothing(text):
    assert found(text) == []


@pytest.mark.parametrize("heading", ["References", "WORKS CITED:", "7. Literatur", "参考文献"])
def test_a_bibliography_ends_with_its_last_entry(heading):
    text = f"{prose(1)}\n\n{heading}\n{ENTRIES}\n\nAppendix\n\n{prose(2)}"
    assert found(text)[0] == ("bibliography", f"{heading}\n{ENTRIES}")


def test_a_heading_over_prose_hides_nothing():
    assert found(f"{prose(1)}\n\nReferences\n\n{prose(2)} That was in 1999.") == []


def test_a_template_leaves_out_the_answers_between_its_questions():
    questions = ["Why do rivers flood in winter", "What should the town do about it"]
    text = f"{questions[0]}? Because it rains much more. {questions[1].upper()}? Nothing."
    expected = [("template", questions[0]), ("template", questions[1].upper())]
    assert found(text, "?\n".join(questions)) == expected


@pytest.mark.parametrize(
    ("before", "after", "cited"),
    [
        ("", " (Lee, 2019).", True),
        ("", " (Lee and Ng 42).", True),
        ("", " [3].", True),
        ("As Lee (2019) puts it, ", ".", True),
        ("", " (as we all know).", False),
        ("", ".\n\nLee (2019) disagrees.", False),
        ("It rains (Lee, 2019). ", ".", False),
    ],
)
def test_a_citation_beside_a_passage(before, after, cited):
    assert is_cited(before + SAID + after, len(before), len(before + SAID)) is cited


@pytest.mark.parametrize("marks", ['""', "“”", "«»"])
def test_a_quotation_may_run_over_paragraphs(marks):
    quotation = f"{marks[0]}{SAID}.\n\n{SAID}.{marks[1]}"
    assert found(f"She wrote: {quotation} I agree.") == [("quotation", quotation)]
