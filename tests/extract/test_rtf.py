import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.builders.pictures import FIRST, printed
from tests.extract.outcomes import paragraphs, refusal, seen_and_hidden

HEAD = (
    r"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0 Times;}{\f1\fcharset204 Arial;}"
    r"{\f2\fcharset128 Mincho;}{\f3 Arial CE;}}"
    r"{\colortbl;\red255\green255\blue255;\red0\green0\blue99;}"
    r"{\stylesheet{\s0 Normal;}}{\info{\author Someone}}"
)


def rtf(body):
    return f"{HEAD}{body}}}".encode()


def test_every_part_that_shows_is_read_once_and_in_order():
    body = (
        r"{\footer Footer\par}{\header Header\par}One{\*\footnote \chftn A note} sen"
        r"{\shp{\*\shpinst"
        r"{\sp{\sn shapeType}{\sv 202}}{\shptxt In a box\par}}{\shprslt In a box}}tence "
        r"{\deleted gone }{\revised added }{\*\annotation A comment}"
        r'{\field{\*\fldinst HYPERLINK "x"}{\fldrslt linked}}{\pict\bin3 }}}}\par '
        r"{\listtext 1.}Item\par\trowd\cellx1\cellx2\intbl A\cell B\cell\row"
    )
    assert paragraphs(rtf(body)) == [
        *("Header", "One sentence added linked", "In a box", "Item", "A", "B", "A note", "Footer")
    ]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (r"caf\'e9 \ldblquote\{\}\\", "café “{}\\"),
        (r"{\f1 \'cc\'e8\'f0} \'e9", "Мир é"),
        (r"\f2 \'83\\\'83e\'93" + "\n" + r"\'fa", "ソテ日"),
        (r"{\b \*\cs7 one} {\*\cs7 two}{\*\unknown three}", "one two"),
        (r"\ansicpg1251{\fonttbl{\f0\fcharset0 A;}}\'f0\'e5\'ea\'e0", "река"),
        (r"\f3 \'b3", "ł"),
        (r"\u8364?5 {\uc2\u26085\'93\'fa}\uc0\u233 e", "€5 日ée"),
        (r"\u-10240?\u-8398?", "𐌲"),
        (r"{\upr{?}{\*\ud{\u1078?}}}", "ж"),
        ("one\\\ntwo\\line three", "one\n\ntwo\nthree"),
    ],
)
def test_characters(body, text):
    assert "\n\n".join(paragraphs(rtf(body))) == text


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.text(st.characters(categories=("L", "N", "P")), min_size=1))
def test_any_text_survives_being_escaped(text):
    units = memoryview(text.encode("utf-16")[2:]).cast("h")
    assert paragraphs(rtf("".join(rf"\u{unit}?" for unit in units))) == [text]


@pytest.mark.parametrize("setting", [r"\v", r"\cf1", r"\fs2", r"\cf2\highlight2"])
def test_hidden_text_is_left_out_and_flagged(setting):
    assert seen_and_hidden(rtf(rf"Shown {setting} extra\plain  too")) == ("Shown too", "extra")


def test_white_text_shows_in_the_dark_cell_only():
    body = r"\trowd\clcbpat2\cellx1\cellx2\intbl\cf1 Shown\cell extra\cell\row"
    assert seen_and_hidden(rtf(body)) == ("Shown", "extra")


def test_a_missing_or_spare_brace_loses_nothing():
    assert paragraphs(rtf(r"{\b One} two} three")) == paragraphs(rtf(r"{\b One two three"))


@pytest.mark.parametrize("data", [rtf(r"{\b One} two three")[:-4], rb"{\rtf1 One two"])
def test_a_file_that_is_cut_short_is_damaged_rather_than_short(data):
    assert refusal(data).code == "corrupt_file"


@pytest.mark.parametrize("binary", [False, True])
def test_a_picture_of_text_is_read(binary):
    printed(FIRST).save(file := io.BytesIO(), "PNG")
    png = file.getvalue()
    stored = rb"\bin%d " % len(png) + png if binary else png.hex().encode()
    assert paragraphs(HEAD.encode() + rb"{\pict\pngblip " + stored + rb"}\par}") == [FIRST]
