"""One paper has the same structure in whatever format it is saved."""

import base64
import re
import zipfile
from pathlib import Path

import pytest

from plagcheck.extract import extract, sandbox
from tests.extract.builders.office import pptx, shape, zipped
from tests.extract.outcomes import roles

SAMPLES = Path(__file__).parent / "samples"
PICTURED = (
    "The river rose through the night and reached the old stone bridge before the morning came."
)
TABLE = [
    *[("table", 0, "A\n\nB\n\nD"), ("table_row", 0, "A\n\nB"), ("table_cell", 0, "A")],
    *[("table_cell", 1, "B"), ("table_row", 0, "D"), ("table_cell", 1, "D")],
]
LISTS = [("list_item", 1, "Bullet"), ("numbered_item", 1, "Numbered")]
STRESS = [("emphasis", 0, "italics"), ("strong", 0, "bold")]


@pytest.mark.parametrize("kind", ["docx", "doc", "odt", "rtf"])
def test_a_word_processors_file_gives_every_role_and_the_text_of_its_picture(kind):
    found = extract((SAMPLES / f"paper.{kind}").read_bytes())
    assert [(s.role, s.number, found.text[s.start : s.end]) for s in found.structure] == [
        *[("page_header", 0, "Okafor head"), ("title", 0, "The Title"), ("contents", 0, "First 1")],
        *[("heading", 1, "First"), *STRESS, ("note_mark", 1, ""), ("note_mark", 2, "")],
        ("block_quote", 0, "Styled quotation here."),
        ("block_quote", 0, "Indented by hand here."),
        *[("heading", 1, "Bold heading"), *LISTS, *TABLE],
        *[("note", 1, "Note one."), ("note", 2, "Note two.")],
    ]
    assert f"Picture\n\n{PICTURED}\n\nSmith" in found.text
    assert [notice["code"] for notice in found.notices] == ["scanned_pictures"]


def test_without_tesseract_a_picture_of_text_is_said_to_be_unchecked(monkeypatch, tmp_path):
    sandbox.stop()
    monkeypatch.setenv("PATH", str(tmp_path))
    try:
        found = extract((SAMPLES / "paper.docx").read_bytes())
    finally:
        sandbox.stop()
    [notice] = found.notices
    assert (notice["code"], notice["count"]) == ("unread_pictures", 1)
    assert "tesseract" in notice["message"] and "river" not in found.text


def test_a_picture_that_is_held_in_a_page_is_read():
    with zipfile.ZipFile(SAMPLES / "paper.docx") as sample:
        picture = base64.b64encode(sample.read("word/media/image1.png"))
    text = extract(b"![](data:image/png;base64,%s)" % picture, "a.md").text
    assert text.startswith(PICTURED) and "cropped" in text


def test_a_picture_that_is_drawn_too_small_to_read_adds_no_text():
    with zipfile.ZipFile(SAMPLES / "paper.docx") as sample:
        parts = {name: sample.read(name) for name in sample.namelist()}
    parts["word/document.xml"] = re.sub(rb'cx="\d+"', b'cx="9000"', parts["word/document.xml"])
    assert "river" not in extract(zipped(parts)).text


def test_a_web_page():
    page = b"""<html><h2>First</h2><p>The body has <i>italics</i> and <b>bold</b> in its long
    line<a href="#fn1">1</a><blockquote><p>Quoted</blockquote><p style="margin-left:1in">Set in
    <ul><li>Bullet</ul><ol><li>Numbered</ol><table><tr><td>A<td>B<tr><td><td>D</table>
    <ol><li id="fn1">Note one.</ol>"""
    assert roles(page) == [
        *[("heading", 2, "First"), *STRESS, ("note_mark", 1, "1"), ("block_quote", 0, "Quoted")],
        *[("block_quote", 0, "Set in"), *LISTS, *TABLE, ("note", 1, "Note one.")],
    ]


def test_markdown():
    source = b"## First\n\nIn *italics* and **bold**\n\n> Quoted\n\n- Bullet\n\n1. Numbered\n\n"
    assert roles(source + b"[^1]: A short note.", "a.md") == [
        *[("heading", 2, "First"), *STRESS, ("block_quote", 0, "Quoted"), *LISTS],
        ("note", 0, "[^1]: A short note."),
    ]


def test_slides():
    deck = pptx(shape("Floods", role="ctrTitle"), shape("Rain", role="title") + shape("Prose"))
    assert roles(deck) == [("title", 0, "Floods"), ("heading", 1, "Rain")]
