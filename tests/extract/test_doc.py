import struct
import sys

import pytest

from plagcheck.extract import child
from tests.extract.builders import binary_word
from tests.extract.builders.binary_word import BLACK_HIGHLIGHT, DELETED, WHITE, compound_file, doc
from tests.extract.outcomes import paragraphs, refusal, seen_and_hidden


@pytest.mark.parametrize("encoding", ["utf-16-le", "cp1252"])
def test_every_part_that_shows_is_read_and_no_other(encoding):
    data = doc(
        "“Café”\x02 ",
        ("struck out ", DELETED),
        '\x13 HYPERLINK "x" \x14linked\x15 co\x1fop\x1eed\rA cell\x07Next\x07\x07',
        footnotes="\x02 A footnote\r",
        comments="A comment\r",
        boxes="In a box\r",
        encoding=encoding,
    )
    assert paragraphs(data) == ["“Café” linked coop-ed", "A cell", "Next", "In a box", "A footnote"]


def test_a_character_of_two_units_stays_whole():
    assert paragraphs(doc("Пример 𐌲𐌿\r")) == ["Пример 𐌲𐌿"]


@pytest.mark.parametrize("properties", [binary_word.VANISH, WHITE, binary_word.ONE_POINT])
def test_hidden_text_is_left_out_and_flagged(properties):
    assert seen_and_hidden(doc("Shown ", ("extra", properties), " too\r")) == ("Shown too", "extra")


def test_white_text_on_a_dark_ground_shows():
    assert paragraphs(doc(("Shown\r", WHITE + BLACK_HIGHLIGHT))) == ["Shown"]


def test_a_file_that_is_cut_short_is_damaged_rather_than_short():
    assert refusal(doc("Some text\r")[:2600]).code == "corrupt_file"


def test_without_office_oxide_a_word_6_file_is_refused_with_advice(monkeypatch):
    monkeypatch.setitem(sys.modules, "office_oxide", None)
    header = struct.pack("<2H", 0xA5DC, 0x65).ljust(4096, b"\0")
    code, message = child.parse("doc", compound_file({"WordDocument": header}))["error"]
    assert (code, "Save it as Word" in message) == ("unsupported_format", True)
