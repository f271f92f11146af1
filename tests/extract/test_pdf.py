import random
import textwrap

import pytest

from plagcheck.extract import extract
from tests.extract.builders.pdf import lines, pdf, picture, text
from tests.extract.builders.pictures import FIRST, SECOND
from tests.extract.outcomes import paragraphs, refusal, seen_and_hidden


def wrapped(*texts, width=80):
    return [line for each in texts for line in (*textwrap.wrap(each, width), "")]


@pytest.mark.parametrize("step", [14, 28], ids=["single", "double"])
def test_lines_are_joined_and_a_gap_parts_paragraphs(step):
    assert paragraphs(pdf(lines(*wrapped(FIRST, SECOND), step=step))) == [FIRST, SECOND]


def test_an_indent_parts_paragraphs():
    first, second = textwrap.wrap(FIRST, 82), textwrap.wrap(SECOND, 82)
    content = lines(*first) + text(second[0], 108, 658) + lines(*second[1:], y=644)
    assert paragraphs(pdf(content)) == [FIRST, SECOND]


def test_a_sentence_runs_on_past_footnote_page_number_and_header():
    rows = wrapped(FIRST, width=60)
    pages = [
        text(f"Okafor {n}", 500, 750) + lines(*part) + note + text(str(n), 300, 40)
        for n, part, note in ((1, rows[:2], text("A note.", y=90, size=9)), (2, rows[2:], ""))
    ]
    assert paragraphs(pdf(*pages)) == ["Okafor 1", FIRST, "A note."]


def test_body_lines_that_repeat_on_every_page_are_all_kept():
    assert paragraphs(pdf(*[text("The same words.", y=720)] * 3)) == ["The same words."] * 3


@pytest.mark.parametrize("order", ["down", "across", "shuffled"])
def test_columns_are_read_down_in_whatever_order_they_are_drawn(order):
    rows = textwrap.wrap(f"{FIRST} {SECOND}", 38)
    half = len(rows) // 2
    placed = [(n % half if n < 2 * half else half, n >= half, row) for n, row in enumerate(rows)]
    if order == "across":
        placed.sort()
    elif order == "shuffled":
        random.Random(1).shuffle(placed)
    content = "".join(text(row, 320 if far else 72, 700 - 14 * n) for n, far, row in placed)
    assert " ".join(paragraphs(pdf(content))) == f"{FIRST} {SECOND}"


def test_a_table_is_read_across():
    rows = [("Town", "People"), ("Ashby", "1200"), ("Brook", "340"), ("Calder", "95")]
    content = "".join(
        text(a, 72, 700 - 14 * n) + text(b, 300, 700 - 14 * n) for n, (a, b) in enumerate(rows)
    )
    assert " ".join(paragraphs(pdf(content))) == "Town People Ashby 1200 Brook 340 Calder 95"


@pytest.mark.parametrize(
    ("end", "start", "joined"),
    [
        ("infor-", "mation", "information"),
        ("well-", "known", "well-known"),
        ("flood-", "plain", "flood-plain"),
        ("Anglo-", "Saxon", "Anglo-Saxon"),
        ("day-to-", "day", "day-to-day"),
        ("1914-", "1918", "1914-1918"),
    ],
)
def test_a_hyphen_at_a_line_end_goes_unless_it_was_typed(end, start, joined):
    data = pdf(lines(f"On the flood-plain we found {end}", f"{start} things that were new."))
    assert paragraphs(data) == [f"On the flood-plain we found {joined} things that were new."]


def test_a_word_processor_that_does_not_hyphenate_has_only_typed_hyphens():
    rows = [*wrapped(FIRST, SECOND, width=25), "It was a state-", "run scheme."]
    assert "state-run" in extract(pdf(lines(*rows), producer="Microsoft Word")).text


@pytest.mark.parametrize(
    ("turn", "entries"),
    [("", "/Rotate 90"), ("0 1 -1 0 750 0 cm", "/Rotate 90"), ("-1 0 0 -1 612 792 cm", "")],
)
def test_a_turned_page(turn, entries):
    content = f"{turn} {lines(*wrapped(FIRST, SECOND), y=600)}"
    assert paragraphs(pdf(content, entries=entries)) == [FIRST, SECOND]


def test_a_footnote_mark_is_no_part_of_its_word():
    content = "BT /F 12 Tf 72 700 Td (The river) Tj /F 8 Tf 4 Ts (12) Tj ET"
    assert paragraphs(pdf(content)) == ["The river 12"]


def test_ligatures_become_letters():
    data = pdf(text("oAce Bow", font="M"), letters={"A": "\ufb03", "B": "\ufb02"})
    assert paragraphs(data) == ["office flow"]


def test_right_to_left_text_comes_in_typed_order_with_numbers_and_latin_forwards():
    letters = dict(zip("ABCDEFGH", "שלוםבנהת", strict=True))
    data = pdf(text("ink pot HFA 1948 DCBA", font="M"), letters=letters)
    assert paragraphs(data) == ["שלום 1948 שנת ink pot"]


def test_the_arabic_lam_alef_ligature_keeps_its_order():
    data = pdf(text("CBA", font="M"), letters={"A": "س", "B": "لا", "C": "م"})
    assert paragraphs(data) == ["سلام"]


def test_a_cluster_of_several_shapes_is_written_once_and_without_a_space():
    cluster = f"/Span<</ActualText<feff0926093f>>>BDC {text('n', 72)}{text('o', 79)} EMC "
    data = pdf(cluster + text("A", 86, font="M"), letters={"A": "न"})
    assert paragraphs(data) == ["दिन"]


@pytest.mark.parametrize(("font", "second"), [("H", (72, 686)), ("V", (58, 700))])
def test_japanese_in_a_font_that_is_not_installed(font, second):
    data = pdf(text("川は山から土を運", font=font) + text("んで平野を作る", *second, font=font))
    assert paragraphs(data) == ["川は山から土を運んで平野を作る"]


def test_what_is_typed_into_a_text_box_is_read():
    box = "/Annots[<</Subtype/FreeText/Rect[72 500 300 520]/AP<</N 7 0 R>>>>]"
    data = pdf(text("A question?"), entries=box, form=text("An answer.", 5, 5))
    assert paragraphs(data) == ["A question?", "An answer."]


@pytest.mark.parametrize(
    "extra",
    [
        text("extra", y=600, setup="1 g"),
        text("extra", y=600, setup="0 0 0 0 k"),
        text("extra", y=600, setup="3 Tr"),
        text("extra", y=700, x=75, setup="3 Tr"),
        text("extra", y=600, size=1),
        "q .05 0 0 .05 72 600 cm " + text("extra", 0, 0, 20) + "Q",
        text("extra", x=900),
        "60 590 100 30 re f " + text("extra", y=600),
        "0 0 1 rg 60 100 100 30 re f " + text("extra", y=600, setup="1 g"),
    ],
)
def test_hidden_text_is_left_out_and_flagged(extra):
    assert seen_and_hidden(pdf(text("Shown words") + extra)) == ("Shown words", "extra")


def test_white_quotation_marks_inside_a_line_are_left_out():
    content = 'BT /F 12 Tf 72 700 Td (He ) Tj 1 g (") Tj 0 g (copied this) Tj 1 g (") Tj ET'
    assert seen_and_hidden(pdf(content)) == ("He copied this", '" … "')


@pytest.mark.parametrize(
    "content",
    [
        "0 0 .4 rg 60 690 200 30 re f " + text("Shown", setup="1 g"),
        "q 12 0 0 12 72 700 cm " + text("Shown", 0, 0, 1) + "Q",
        text("Shown", setup="1 g 0 G 2 Tr"),
    ],
)
def test_unusual_text_that_shows_is_not_hidden(content):
    assert paragraphs(pdf(content)) == ["Shown"]


def test_the_text_layer_of_a_scan_is_read_and_not_flagged():
    rows = wrapped(FIRST, width=60)
    extracted = extract(pdf(picture(*rows) + lines(*rows, size=14, step=20, setup="3 Tr")))
    assert (extracted.text, extracted.flags, extracted.notices) == (FIRST, [], [])


def test_a_blank_picture_does_not_make_invisible_text_a_text_layer():
    content = picture() + lines(*wrapped(FIRST)) + text("extra", y=300, setup="3 Tr")
    assert seen_and_hidden(pdf(content)) == (FIRST, "extra")


def test_an_owner_password_is_no_obstacle_but_one_to_open_is():
    assert paragraphs(pdf(text("Readable"), password="")) == ["Readable"]
    assert refusal(pdf(text("Locked"), password="secret")).code == "password_protected"


@pytest.mark.parametrize("entries", ["", "/Rotate 270"], ids=["upright", "sideways"])
def test_tesseract_reads_a_scan(entries):
    extracted = extract(pdf(picture(*wrapped(SECOND, width=60)), entries=entries))
    assert extracted.text == SECOND
    assert [(n["code"], n["pages"]) for n in extracted.notices] == [("scanned_pages", [1])]


def test_without_tesseract_a_scan_is_refused_or_its_pages_are_named(no_tesseract):
    scan = picture("Some words")
    error = refusal(pdf(scan))
    assert (error.code, "scan" in error.message) == ("no_text", True)
    assert refusal(pdf(*[scan + text("Scanned by an app", y=30)] * 9)).code == "no_text"

    stamped = scan + text("Scanned by an app", y=300)
    [notice] = extract(pdf(text("Typed"), scan, stamped, "", scan)).notices
    assert (notice["code"], notice["pages"]) == ("unread_pages", [2, 3, 5])
    assert "pages 2–3, 5" in notice["message"]


def test_a_font_that_names_no_letters_is_not_taken_for_text(no_tesseract):
    letters = {chr(code): chr(0xE000 + code) for code in range(65, 123)}
    assert refusal(pdf(lines(*wrapped(FIRST), font="M"), letters=letters)).code == "no_text"
