"""Pictures of text in a PDF, and photographs that are handed in as they are."""

import io
import textwrap

import pytest
from PIL import Image, ImageChops

from plagcheck.extract import child, extract, limits
from plagcheck.extract.ocr import tesseract
from tests.extract.builders.pdf import lines, pasted, pdf, text
from tests.extract.builders.pictures import FIRST, SECOND, chart, printed
from tests.extract.outcomes import notices, refusal

BEFORE, AFTER = textwrap.wrap(FIRST, 80), "That is why I think that the banks should come down."


def around(content, **options):
    return pdf(lines(*BEFORE) + content + text(AFTER, y=400), **options)


def saved(picture, kind="PNG", **options):
    picture.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


@pytest.fixture
def readings(monkeypatch):
    """The pictures that tesseract gets, from parsers that run in this process."""
    seen, read = [], tesseract.read
    monkeypatch.setattr(tesseract, "read", lambda *a: seen.append(a[0]) or read(*a))
    return seen


@pytest.mark.parametrize("strips", [1, 7])
def test_a_pasted_paragraph_is_read_where_it_stands(strips):
    extracted = extract(around(pasted(printed(SECOND), 72, 620, strips=strips)))
    assert extracted.text.split("\n\n") == [FIRST, SECOND, AFTER]
    assert [notice["code"] for notice in extracted.notices] == ["scanned_pictures"]


def test_a_picture_with_a_text_layer_is_not_read_twice(readings):
    layer = lines(*textwrap.wrap(SECOND, 60), x=82, y=596, step=18, setup="3 Tr")
    answer = child.parse("pdf", around(pasted(printed(SECOND), 72, 620) + layer))
    assert (answer["text"].split("\n\n"), readings) == ([FIRST, SECOND, AFTER], [])


def test_a_picture_in_a_layer_that_is_off_is_not_read():
    extracted = extract(around(f"/OC /Off BDC {pasted(printed(SECOND), 72, 620)} EMC "))
    assert (extracted.text.split("\n\n"), extracted.notices) == ([FIRST, AFTER], [])


def test_without_tesseract_a_pasted_paragraph_is_reported_and_a_chart_is_not(no_tesseract):
    [notice] = extract(around(pasted(printed(SECOND), 72, 620))).notices
    assert (notice["code"], "tesseract" in notice["message"]) == ("unread_pictures", True)
    assert extract(around(pasted(chart(1), 72, 620))).notices == []


def test_pages_of_figures_never_reach_tesseract(readings):
    figures = [pasted(chart(n).resize((1000, 1200)), 50, 740) for n in range(2)]
    answer = child.parse("pdf", pdf(lines(*BEFORE), *figures, "72 72 300 400 re f"))
    assert (answer["text"], answer["notices"], readings) == (FIRST, [], [])


def test_once_figures_have_had_their_time_the_rest_is_reported(readings, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FIGURE_SECONDS", 1e-9)
    pages = [lines(*BEFORE) + pasted(chart(n).resize((1000, 1000)), 50, 600) for n in range(4)]
    answer = child.parse("pdf", pdf(*pages, pasted(printed(SECOND), 72, 620)))
    assert ([n["code"] for n in answer["notices"]], readings) == (["unread_pictures"], [])


def test_a_slanted_photograph_in_uneven_light_that_lies_on_its_side():
    page = printed(f"{FIRST}\n{SECOND}").rotate(4, Image.Resampling.BICUBIC, True, fillcolor=255)
    light = Image.linear_gradient("L").resize(page.size).point(lambda value: 110 + value // 2)
    extracted = extract(saved(ImageChops.multiply(page, light).rotate(90, expand=True), "JPEG"))
    assert extracted.text.split("\n\n") == [FIRST, SECOND]
    assert notices(extracted) == {"scanned_pages": [1]}


def test_a_tiff_names_the_pages_that_could_not_be_read():
    extracted = extract(saved(chart(1), "TIFF", save_all=True, append_images=[printed(SECOND)]))
    assert extracted.text == SECOND
    assert notices(extracted) == {"unread_pages": [1], "scanned_pages": [2]}


def test_a_picture_without_print_is_refused():
    error = refusal(saved(chart(1)))
    assert (error.code, "no typed text" in error.message) == ("unsupported_format", True)


def test_without_tesseract_a_photograph_is_refused_with_that_reason(no_tesseract):
    assert "tesseract" in refusal(saved(printed(SECOND))).message
