import pytest

from tests.extract.builders.office import odt
from tests.extract.outcomes import paragraphs, roles, seen_and_hidden


def style(name, family, properties, parent=""):
    return (
        f'<style:style style:name="{name}" style:family="{family}" '
        f'style:parent-style-name="{parent}"><style:{properties}/></style:style>'
    )


def test_every_part_that_shows_is_read_once_and_in_order():
    body = """
    <text:tracked-changes>
      <text:deletion><text:p>Deleted</text:p></text:deletion></text:tracked-changes>
    <text:h>Title</text:h>
    <text:p>One<text:s/>sen<text:span>ten</text:span>ce<text:note>
      <text:note-citation>1</text:note-citation>
      <text:note-body><text:p>A note</text:p></text:note-body>
      </text:note><text:tab/>goes<draw:frame>
      <draw:text-box><text:p>In a box</text:p></draw:text-box><svg:desc>Described</svg:desc>
      </draw:frame> on<office:annotation><text:p>A comment</text:p></office:annotation>.</text:p>
    <table:table><table:table-row><table:table-cell><text:p>A cell</text:p></table:table-cell>
    </table:table-row></table:table>
    <text:list><text:list-item><text:p>Two<text:line-break/>lines</text:p></text:list-item></text:list>
    """
    masters = "<style:header><text:p>Header</text:p></style:header>"
    assert paragraphs(odt(body, masters=masters)) == [
        *("Header", "Title", "One sentence goes on.", "In a box", "A cell", "Two\nlines", "A note")
    ]


@pytest.mark.parametrize(
    "setting",
    ['text:display="none"', 'fo:color="#ffffff"', 'fo:font-size="1pt"', 'fo:font-size="5%"'],
)
def test_hidden_text_is_left_out_and_flagged(setting):
    styles = style("Base", "text", f"text-properties {setting}") + style(
        "T", "text", "text-properties", "Base"
    )
    body = '<text:p>Shown <text:span text:style-name="T">extra</text:span> too</text:p>'
    assert seen_and_hidden(odt(body, styles)) == ("Shown too", "extra")


def test_a_hidden_section_is_flagged():
    body = (
        "<text:p>Shown</text:p>"
        '<text:section text:display="none"><text:p>extra</text:p></text:section>'
    )
    assert seen_and_hidden(odt(body)) == ("Shown", "extra")


def test_white_text_on_a_dark_cell_shows():
    styles = style("P", "paragraph", 'text-properties fo:color="#ffffff"') + style(
        "C", "table-cell", 'table-cell-properties fo:background-color="#000080"'
    )
    body = (
        '<table:table-cell table:style-name="C">'
        '<text:p text:style-name="P">Shown</text:p></table:table-cell>'
    )
    assert paragraphs(odt(body, styles)) == ["Shown"]


def cell(text, spans=""):
    return f"<table:table-cell {spans}><text:p>{text}</text:p></table:table-cell>"


@pytest.mark.parametrize(
    ("before", "column"),
    [
        ("<table:covered-table-cell/>", 1),
        ('<table:covered-table-cell table:number-columns-repeated="2"/>', 2),
        (cell("", 'table:number-columns-spanned="2"') + "<table:covered-table-cell/>", 2),
        (cell("", 'table:number-columns-spanned="2"'), 2),
        (cell("", 'table:number-columns-spanned="2"') + "<table:covered-table-cell/>" * 2, 3),
    ],
    ids=["from above", "repeated", "from the left", "left out", "from the left and above"],
)
def test_a_cell_keeps_its_column_after_those_that_a_merged_cell_covers(before, column):
    body = f"<table:table><table:table-row>{before}{cell('A')}</table:table-row></table:table>"
    assert ("table_cell", column, "A") in roles(odt(body))


def test_text_under_a_merged_cell_is_hidden():
    covered = "<table:covered-table-cell><text:p>Padding</text:p></table:covered-table-cell>"
    row = cell("Shown", 'table:number-columns-spanned="2"') + covered
    body = f"<table:table><table:table-row>{row}</table:table-row></table:table>"
    assert seen_and_hidden(odt(body)) == ("Shown", "Padding")
