import pytest

from plagcheck.engine.sketch.fingerprint import fingerprint
from plagcheck.engine.text.tokens import tokenize, word_hashes
from plagcheck.extract import extract
from tests.extract.builders.office import docx, paragraph, run

PLAIN = "When a catchment is covered with roofs and roads, rain reaches the channel within an hour."
RUSSIAN = "Река разлилась поздней осенью после долгого дождя около города."


def spaced(text, inside=" ", between="  "):
    return between.join(inside.join(word) for word in text.split())


def words(text):
    return tokenize(text).hashes.tolist()


@pytest.mark.parametrize("text", [PLAIN, RUSSIAN, "Die Straße führt über die große Brücke hinweg."])
@pytest.mark.parametrize(
    "gaps", [(" ", "  "), ("  ", "     "), ("\u200a", " "), ("\xa0", " "), ("_", " "), (" ", "\n")]
)
def test_letter_spaced_words_are_the_plain_words(text, gaps):
    assert words(f"Before this. {spaced(text, *gaps)} And after.") == words(
        f"Before this. {text} And after."
    )


def test_a_closed_up_word_keeps_its_place():
    text = f"ﬁrst {spaced(PLAIN)}"
    tokens = tokenize(text)
    assert text[tokens.starts[3] : tokens.ends[3]] == "c a t c h m e n t"


def test_one_word_with_thin_spaces_is_closed_up():
    assert words(PLAIN.replace("covered", "\u200a".join("covered"))) == words(PLAIN)


@pytest.mark.parametrize(
    "text",
    [
        " ".join("abcdefghijklmnopqrstuvwxyz"),
        "The answers were a, b, d, c; a, a, b, d; c, c, b, a; d, b.",
        "1 0 0 1  0 1 1 0  1 1 0 0  0 0 1 1",
        "x = a + b, y = c − d, z = e × f, w = g / h, so 10\u2009000 by J. R. R. Tolkien",
        "河 水 流 过  城 市 里 的  居 民 们 常  在 河 边 走",
    ],
)
def test_honest_single_letters_stay_apart(text):
    assert words(text) == word_hashes(text).tolist()


def test_what_was_stored_for_the_letters_stays_valid():
    tokens = tokenize(spaced(PLAIN))
    now, stored, plain = map(fingerprint, (tokens, tokens.as_typed, tokenize(PLAIN)))
    assert tokens.as_typed.hashes.tolist() == word_hashes(tokens.text).tolist()
    assert (now.signature.tolist(), now.simhash) == (stored.signature.tolist(), stored.simhash)
    assert set(now.passage_keys) == {*stored.passage_keys, *plain.passage_keys}


def test_a_word_file_keeps_the_wider_gaps():
    assert words(extract(docx(paragraph(spaced(PLAIN, " ", "   ")))).text) == words(PLAIN)


def test_spaces_of_one_point_between_letters_part_no_words():
    tiny = run(" ", '<w:sz w:val="2"/>')
    body = run(" ").join(tiny.join(map(run, word)) for word in PLAIN.split())
    assert words(extract(docx(paragraph(body))).text) == words(PLAIN)


def test_a_spaced_heading_is_folded_like_any_text():
    assert extract(docx(paragraph(spaced("THE OLD END")))).text == "T H E O L D E N D"
