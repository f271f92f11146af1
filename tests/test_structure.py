from plagcheck.structure import Role, Span, respaced

TEXT = "Town\n\nPeople here\n\n1 Berg, Rivers."
SPANS = [
    Span(0, 17, Role.TABLE),
    Span(0, 4, Role.TABLE_CELL),
    Span(6, 17, Role.TABLE_CELL, 1),
    Span(17, 17, Role.NOTE_MARK, 1),
    Span(19, 34, Role.NOTE, 1),
]


def test_structure_moves_to_a_text_that_is_only_spaced_otherwise():
    stored = "Town People here\n\n1Berg, Rivers."
    moved = respaced(SPANS, TEXT, stored)
    words = [stored[span.start : span.end] for span in moved]
    assert words == ["Town People here", "Town", "People here", "", "1Berg, Rivers."]
    assert respaced(moved, stored, TEXT) == SPANS


def test_a_text_with_other_letters_gets_no_structure():
    assert respaced(SPANS, TEXT, TEXT.replace("Town", "Down")) == []
