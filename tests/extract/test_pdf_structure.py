"""Roles that a PDF has only as size, weight, indent and place."""

import random
import textwrap

import pytest

from plagcheck.extract import child, extract
from plagcheck.extract.formats.pdf import phrases
from tests.extract.builders.pdf import lines, pdf, text
from tests.extract.builders.pictures import FIRST, SECOND
from tests.extract.outcomes import paragraphs, roles

ROWS = textwrap.wrap(FIRST, 84)


def with_role(data, role):
    return [words for name, _, words in roles(data) if name == role]


def test_a_bold_line_is_a_heading_and_an_inset_paragraph_a_block_quotation():
    quoted = lines(*textwrap.wrap(SECOND, 66), x=108, y=600)
    data = pdf(
        lines(*ROWS, y=740)
        + text("The banks", y=675, font="B")
        + lines(*ROWS, y=655)
        + quoted
        + lines(*ROWS, y=540)
    )
    assert (with_role(data, "heading"), with_role(data, "block_quote")) == (["The banks"], [SECOND])


def test_a_raised_number_marks_the_note_at_the_foot():
    mark = "BT /F 12 Tf 72 640 Td (The fields sank.) Tj /F 8 Tf 4 Ts (1) Tj 0 Ts ET "
    data = pdf(lines(*ROWS) + mark + text("1 Ada Berg, Rivers (2004), 12.", y=90, size=9))
    assert with_role(data, "note_mark") == ["1"]
    assert with_role(data, "note") == ["1 Ada Berg, Rivers (2004), 12."]


@pytest.mark.parametrize("x", [45, 560], ids=["left", "right"])
def test_numbers_that_count_the_lines_go(x):
    rows = textwrap.wrap(f"{FIRST} {SECOND}", 70)
    content = "".join(
        text(str(n), x, 700 - 14 * n, 8) + text(row, y=700 - 14 * n)
        for n, row in enumerate(rows, 1)
    )
    assert paragraphs(pdf(content)) == [f"{FIRST} {SECOND}"]


def test_the_numbers_of_a_list_stay():
    items = ["Raise the banks.", "Buy more pumps.", "Move the village.", "Let it flood."]
    content = lines(*"1234", x=50, step=30) + lines(*items, step=30)
    assert sorted(filter(str.isdigit, extract(pdf(content)).text)) == [*"1234"]


def test_a_running_head_as_tex_sets_it_cuts_no_sentence():
    rows = textwrap.wrap(f"{FIRST} {SECOND}", 50)
    pages = [
        text("Rivers and their silt", y=690, font="I")
        + text(str(n + 1), 400, 690)
        + lines(*rows[3 * n : 3 * n + 3], y=650)
        for n in range(3)
    ]
    assert paragraphs(pdf(*pages)) == ["Rivers and their silt", f"{FIRST} {SECOND}"]


@pytest.mark.parametrize("seed", range(20))
def test_joining_characters_into_phrases_changes_nothing(seed, monkeypatch):
    rng, words = random.Random(seed), [*FIRST.split(), "12", "3", "´e", "well-", "“so”"]
    content = ""
    for y in range(700, 500, -14):
        content += f"BT 72 {y} Td "
        for _ in range(rng.randint(1, 3)):
            pieces = (
                f"<{(rng.choice(words) + rng.choice(['', ' ', '  '])).encode('cp1252').hex()}> "
                f"{rng.choice([0, 0, 0, -100, -300, -700, -1500, 200, 600])}"
                for _ in range(rng.randint(1, 5))
            )
            style = f"/{rng.choice('FFBI')} {rng.choice([12, 12, 8])} Tf {rng.choice([0, 0, 4])} Ts"
            content += f"{style} {rng.choice([0, 0, 0, 1])} g [{' '.join(pieces)}] TJ "
        content += "ET\n"
    joined = child.parse("pdf", pdf(content))
    monkeypatch.setattr(phrases, "_WIDEST_GAP", -1)
    assert joined["text"] and joined == child.parse("pdf", pdf(content))
