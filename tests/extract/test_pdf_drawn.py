"""A PDF's text is what its pages show, whatever else the file states."""

import string
import textwrap

import pytest

from plagcheck.extract import extract
from tests.extract.builders.pdf import bitmap_text, lines, pdf, text
from tests.extract.builders.pictures import FIRST, SECOND
from tests.extract.outcomes import notices, paragraphs, seen_and_hidden

DECOY = "Wholly other words stand in for it here"
WELSH = (
    "Mae afonydd yn cludo llaid o'r bryniau i'r gwastadedd, lle mae'n setlo yn y dwr araf y tu "
    "ol i bob tro. Mae ffermwyr wedi gwybod ers amser maith nad oes angen llawer arall ar gaeau "
    "fel hyn, ac maent wedi codi eu pentrefi ar y cefnau isel sy'n aros yn sych pan ddaw'r "
    "llifogydd. Pan gododd y cyngor y glannau, aeth y llaid allan i'r mor yn lle hynny, a "
    "suddodd y caeau ychydig bob blwyddyn nes bod y pympiau yn costio mwy na'r llifogydd."
)
SHUFFLE = dict(zip(string.ascii_lowercase, "hijklmnopqrstuvwxyzabcdefg", strict=True))


def stating(stated, content):
    return f"/Span<</ActualText<feff{stated.encode('utf-16-be').hex()}>>>BDC {content} EMC "


def test_stated_prose_that_is_not_drawn_is_hidden_text():
    assert seen_and_hidden(pdf(stating(DECOY, text("Copied words")))) == ("Copied words", DECOY)


@pytest.mark.parametrize("stated", ["x", " ", "\u200b", '"Copied words"', r"\alpha + \beta"])
def test_a_short_statement_changes_nothing_and_accuses_nobody(stated):
    assert paragraphs(pdf(stating(stated, text("Copied words")))) == ["Copied words"]


def test_one_shape_without_a_letter_does_not_buy_a_whole_statement():
    data = pdf(stating(DECOY, text("Copied wordsA", font="M")), letters={"A": "\ue000"})
    assert extract(data).text.startswith("Copied words")


def test_a_statement_names_a_ligature_that_its_font_does_not():
    content = text("of", font="M") + stating("fi", text("A", 82, font="M")) + text("ce", 90)
    assert paragraphs(pdf(content, letters={"A": "\ue000"})) == ["office"]


@pytest.mark.parametrize("in_form", [False, True], ids=["marked", "form"])
def test_only_the_layers_that_are_on_are_read(in_form):
    def layered(layer):
        extra = text("extra", 5, 5)
        inner = "/Form Do" if in_form else f"/OC /{layer} BDC {extra} EMC"
        content = text("Shown words") + f"q 1 0 0 1 72 500 cm {inner} Q"
        return pdf(content, form=extra, form_layer=layer)

    assert seen_and_hidden(layered("Off")) == ("Shown words", "extra")
    assert paragraphs(layered("On")) == ["Shown words", "extra"]


@pytest.mark.parametrize(
    "codes",
    [
        b"The \x10\x1crst\x11 o\x1ecial \x1dood, o\x1b and on, 1914\x151918",
        b'The \\\x0crst" o\x0ecial \x0dood, o\x0b and on, 1914{1918',
    ],
    ids=["T1", "OT1"],
)
def test_ligatures_and_punctuation_of_tex_bitmap_fonts(codes):
    assert paragraphs(pdf(bitmap_text(codes))) == [
        "The “first” official flood, off and on, 1914–1918"
    ]


def shuffled(*honest):
    copied = textwrap.wrap(f"{FIRST} {SECOND}", 80)
    content = lines(*honest) + lines(*copied, y=500, font="M")
    return pdf(content, letters=SHUFFLE)


def test_a_paragraph_in_a_shuffled_font_is_read_from_its_picture():
    extracted = extract(shuffled(*textwrap.wrap(SECOND, 80)))
    assert extracted.text == f"{SECOND}\n\n{FIRST} {SECOND}"
    assert notices(extracted) == {"scanned_pages": [1]}


def test_without_tesseract_a_page_in_no_language_is_named(no_tesseract):
    extracted = extract(shuffled())
    assert notices(extracted) == {"unverified_pages": [1]}
    assert "tesseract" in extracted.notices[0]["message"]


def test_a_language_without_a_word_list_keeps_its_own_text():
    rows = textwrap.wrap(WELSH, 80)
    extracted = extract(pdf(lines(*rows), lines(*rows)))
    assert (extracted.text.split(), extracted.notices) == (WELSH.split() * 2, [])
