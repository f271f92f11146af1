import random

import pytest

from plagcheck.extract.transcript import Transcript
from plagcheck.extract.visibility import Look
from plagcheck.structure import Role

BOLD, ITALIC = Look(bold=True), Look(italic=True)
FILLERS = [" ", "   ", "\t", "\u00a0", "\x07", "\ufdd0", "\r\n", "\u2003 "]
HIDDEN = [Look(vanished=True, bold=True), Look(transparent=True, italic=True)]


def laid_out(transcript):
    found = transcript.result()
    return [(s.role, s.number, found.text[s.start : s.end]) for s in found.structure]


def test_groups_hold_paragraphs_and_paragraphs_hold_runs():
    transcript = Transcript()
    body = transcript.body
    transcript.header().add("Okafor")
    transcript.header().add("Okafor")
    with body.within(Role.TABLE), body.within(Role.TABLE_ROW):
        for column, words in enumerate(["", "Tides"]):
            with body.within(Role.TABLE_CELL, column):
                body.set_role(Role.CAPTION)
                body.add(words, ITALIC)
                body.end_paragraph()
    body.add("The ")
    body.add("high ", BOLD)
    body.add("water ", BOLD)
    body.mark_note(1)
    body.add("fell.")
    body.mark_note(2, "2")
    transcript.note(1).add("At noon.")

    assert laid_out(transcript) == [
        (Role.PAGE_HEADER, 0, "Okafor"),
        (Role.TABLE, 0, "Tides"),
        (Role.TABLE_ROW, 0, "Tides"),
        (Role.TABLE_CELL, 1, "Tides"),
        (Role.CAPTION, 0, "Tides"),
        (Role.EMPHASIS, 0, "Tides"),
        (Role.STRONG, 0, "high water"),
        (Role.NOTE_MARK, 1, ""),
        (Role.NOTE_MARK, 2, "2"),
        (Role.NOTE, 1, "At noon."),
    ]
    found = transcript.result()
    assert found.text[: found.structure[7].start].endswith("high water")


def test_an_empty_line_parts_a_paragraph_and_its_role():
    transcript = Transcript()
    transcript.body.set_role(Role.BLOCK_QUOTE)
    for line in ("One", "two", "", "three"):
        transcript.body.add(line)
        transcript.body.break_line()
    assert [words for *_, words in laid_out(transcript)] == ["One\ntwo", "three"]


@pytest.mark.parametrize("seed", range(200))
def test_spans_cover_exactly_the_characters_that_were_written_with_the_role(seed):
    """Each role has letters of its own, so the text itself tells where the spans belong."""
    rng = random.Random(seed)
    letters = {Look(): "p\U0001f30a\udc00", BOLD: "b\U0001d401", ITALIC: "i\U0001d43c"}
    transcript = Transcript()
    body = transcript.body
    body.add("p")
    for _ in range(60):
        match rng.randrange(9):
            case 0:
                body.add(rng.choice(FILLERS), rng.choice([*letters, *HIDDEN]))
            case 1:
                body.add(rng.choice(["gone", " gone ", "\U0001f600"]), rng.choice(HIDDEN))
            case 2:
                rng.choice([body.break_line, body.end_paragraph])()
            case 3:
                body.add("\ud835", BOLD)
                body.add("\udc01", BOLD)
            case 4:
                body.add("m")
                body.mark_note(1)
            case 5:
                body.aside(Role.NOTE).add(" n\U0001d40d ")
            case _:
                look = rng.choice(list(letters))
                body.add("".join(rng.choices([*letters[look], *FILLERS], k=4)), look)

    found = transcript.result()
    text = found.text
    own = {Role.STRONG: letters[BOLD], Role.EMPHASIS: letters[ITALIC], Role.NOTE: "n\U0001d40d"}
    for role, its_letters in own.items():
        spans = [span for span in found.structure if span.role is role]
        covered = [at for s in spans for at in range(s.start, s.end) if not text[at].isspace()]
        assert covered == [at for at, letter in enumerate(text) if letter in its_letters]
        assert all(text[s.start : s.end] == text[s.start : s.end].strip() for s in spans)
    marks = [span.start for span in found.structure if span.role is Role.NOTE_MARK]
    assert marks == [at + 1 for at, letter in enumerate(text) if letter == "m"]
    assert found.structure == sorted(found.structure, key=lambda s: (s.start, -s.end))
