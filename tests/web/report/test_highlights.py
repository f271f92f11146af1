import re

import lxml.html
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.text.layout import paragraphs
from plagcheck.pages.report.highlights import Flagged, Highlight, Painting
from plagcheck.structure import Role, Span
from tests.support.papers import laid_out


def letters(html):
    """Each character that a browser would show, with its offset, match and flag."""
    for paragraph in lxml.html.fragment_fromstring(html, "div").iter("p"):
        offset = int(paragraph.get("data-at"))
        for piece in paragraph.xpath(".//text()"):
            parent = piece.getparent().getparent() if piece.is_tail else piece.getparent()
            match = parent.xpath("string(ancestor-or-self::mark/@data-match)")
            flagged = parent.xpath("boolean(ancestor-or-self::*/@data-flag)")
            for letter in piece:
                yield offset, letter, match, flagged
                offset += 1


@given(st.data(), st.text('ab <>&"\n😀', min_size=1, max_size=60))
def test_each_letter_is_shown_once_under_the_topmost_highlight(data, text):
    offsets = st.integers(0, len(text))
    stretches = st.lists(st.tuples(offsets, offsets).map(sorted), max_size=5)
    marks, flags = data.draw(stretches), data.draw(stretches)
    highlights = [
        Highlight(f'"<{n}', a, b, [(a, (a + b) // 2)], {}) for n, (a, b) in enumerate(marks)
    ]
    roles = st.sampled_from(sorted(set(Role) - {Role.TABLE, Role.TABLE_ROW, Role.TABLE_CELL}))
    structure = [Span(a, b, data.draw(roles), 1) for a, b in sorted(data.draw(stretches))]
    flagged = [Flagged(a, b, "flag", "<Flag>") for a, b in flags]
    painting = Painting(text, highlights, flagged, structure)
    shown = list(letters(painting.paragraphs()))
    assert "".join("".join(letter for _, letter, _, _ in shown).split()) == "".join(text.split())
    for offset, letter, match, flagged in shown:
        assert letter == text[offset]
        assert match == next((h.key for h in highlights if h.start <= offset < h.end), "")
        assert flagged == any(a <= offset < b for a, b in flags)


def test_changed_words_are_edits_and_changed_punctuation_is_not():
    highlight = Highlight("k", 0, 19, [(0, 3), (5, 8), (15, 19)], {})
    html = Painting("one, two THREE four", [highlight]).paragraphs()
    assert '>one, two <span class="edit">THREE</span> four</mark>' in html


def test_hand_wrapped_lines_stay_one_paragraph():
    long = "word " * 40
    text = f"short\nlines\n \n{long}\n{long}\n"
    assert [text[a:b] for a, b in paragraphs(text)] == ["short\nlines", long, long]


def test_only_the_touched_paragraphs_are_given():
    html = Painting("one\n\ntwo\n\nthree", []).paragraphs([(6, 7)])
    assert html == '<p dir="auto" data-at="5">two</p>'


def test_a_highlight_is_labelled_again_where_it_goes_on_after_another():
    text = "one two. three four\n\nfive"
    stretches = {"a": (4, 7), "b": (9, 14), "under": (0, len(text))}
    highlights = [Highlight(k, *at, [at], {}, {"data-number": k}) for k, at in stretches.items()]
    page = lxml.html.fragment_fromstring(Painting(text, highlights).paragraphs(), "div")
    assert page.xpath("//@data-number") == ["under", "a", "b", "under"]


def typeset(text, structure):
    html = Painting(text, [], structure=structure).paragraphs()
    return re.sub(r'\n|</?p[^>]*>| dir="auto"', "", html)


def test_lists_nest_and_keep_their_own_markers():
    text, spans = laid_out(*((item, Role.LIST_ITEM) for item in ("a", "b", "c", "• d")), "end")
    structure = [span._replace(number=n) for span, n in zip(spans, (1, 2, 2, 1), strict=True)]
    assert typeset(text, structure) == (
        '<ul><li>a<ul><li>b</li><li>c</li></ul></li><li class="marked">• d</li></ul>end'
    )


def test_a_table_keeps_its_columns_where_a_cell_is_empty():
    structure = [
        Span(0, 7, Role.TABLE),
        Span(0, 4, Role.TABLE_ROW),
        Span(0, 1, Role.TABLE_CELL, 0),
        Span(3, 4, Role.TABLE_CELL, 2),
        Span(6, 7, Role.TABLE_ROW),
        Span(6, 7, Role.TABLE_CELL, 1),
    ]
    assert typeset("a\n\nb\n\nc", structure) == (
        "<table><tr><td>a</td><td></td><td>b</td></tr><tr><td></td><td>c</td></tr></table>"
    )


def test_emphasis_blocks_and_notes_are_set_as_in_the_paper():
    structure = [
        Span(0, 7, Role.BLOCK_QUOTE),
        Span(4, 7, Role.EMPHASIS),
        Span(7, 7, Role.NOTE_MARK, 2),
        Span(9, 13, Role.NOTE, 2),
    ]
    assert typeset("one two\n\nnote", structure) == (
        '<blockquote>one <em>two</em><sup data-note="2"></sup></blockquote>'
        '<div class="note" data-note="2">note</div>'
    )
