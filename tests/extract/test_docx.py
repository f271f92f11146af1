import pytest

from plagcheck.extract import extract
from tests.extract.builders.office import docx, docx_files, paragraph, run, xml, zipped
from tests.extract.outcomes import paragraphs, refusal, roles, seen_and_hidden

WHITE = '<w:color w:val="FFFFFF"/>'
NAVY = '<w:shd w:val="clear" w:fill="1F3864"/>'


def cell(content, properties="", table=""):
    return (
        f"<w:tbl><w:tblPr>{table}</w:tblPr><w:tr><w:tc><w:tcPr>{properties}</w:tcPr>"
        f"{content}</w:tc></w:tr></w:tbl>"
    )


def text_box(content, fill=""):
    inner = f"<w:txbxContent>{content}</w:txbxContent>"
    return (
        "<w:r><mc:AlternateContent><mc:Choice><w:drawing><wp:anchor><wps:wsp>"
        f"<wps:spPr>{fill}</wps:spPr><wps:txbx>{inner}</wps:txbx></wps:wsp></wp:anchor></w:drawing>"
        f"</mc:Choice><mc:Fallback><w:pict><v:shape>{inner}</v:shape></w:pict></mc:Fallback>"
        "</mc:AlternateContent></w:r>"
    )


def field(code, result):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>' for mark in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>CODE</w:instrText></w:r>{code}{separate}{result}{end}"


def style(key, content):
    return f'<w:style w:styleId="{key}">{content}</w:style>'


def test_every_part_that_shows_is_read_once_and_in_order():
    notes = "".join(
        f'<w:footnote w:id="{n}">{paragraph(text)}</w:footnote>'
        for n, text in ((1, "A footnote"), (2, "A note that nothing refers to"))
    )
    reference = '<w:r><w:footnoteReference w:id="1"/></w:r>'
    data = docx(
        paragraph("One sen", text_box(paragraph("In a box")), "tence", reference, " whole."),
        cell(paragraph("A cell")),
        f"<w:sdt><w:sdtContent>{paragraph('In a control')}</w:sdtContent></w:sdt>",
        paragraph('<w:r><w:drawing><dgm:relIds r:dm="diagramData"/></w:drawing></w:r>'),
        paragraph('<w:r><w:endnoteReference w:id="1"/></w:r>'),
        '<w:sectPr><w:headerReference r:id="header1"/><w:headerReference r:id="header2"/>'
        '<w:footerReference r:id="footer1"/><w:footerReference w:type="even" r:id="footer2"/>'
        "</w:sectPr>",
        footnotes=xml("w:footnotes", notes),
        endnotes=xml("w:endnotes", f'<w:endnote w:id="1">{paragraph("An endnote")}</w:endnote>'),
        comments=xml("w:comments", f"<w:comment>{paragraph('A comment')}</w:comment>"),
        diagramData=xml("dgm:dataModel", "<a:p><a:r><a:t>SmartArt</a:t></a:r></a:p>"),
        header1=xml("w:hdr", paragraph("The header")),
        header2=xml("w:hdr", paragraph("The header")),
        footer1=xml("w:ftr", paragraph("The footer") + paragraph("2")),
        footer2=xml("w:ftr", paragraph("Switched off")),
    )
    assert paragraphs(data) == [
        *("The header", "One sentence whole.", "In a box", "A cell", "In a control", "SmartArt"),
        *("A footnote", "An endnote", "The footer"),
    ]


def test_tracked_changes_are_accepted():
    data = docx(
        paragraph(
            "Kept ",
            f"<w:ins>{run('added ')}</w:ins><w:del><w:r><w:delText>gone </w:delText></w:r></w:del>",
            f"<w:moveFrom>{run('moved ')}</w:moveFrom>",
            properties="<w:rPr><w:del/></w:rPr>",
        ),
        paragraph("joined ", f"<w:moveTo>{run('moved')}</w:moveTo>"),
    )
    assert paragraphs(data) == ["Kept added joined moved"]


def test_only_the_result_of_a_field_shows_even_when_nested_or_never_closed():
    unclosed = '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
    data = docx(
        paragraph("See ", field(field("", run("inner")), run("(Lee, 2020)")), ".", unclosed),
        paragraph("The rest"),
    )
    assert paragraphs(data) == ["See (Lee, 2020).", "The rest"]


def test_breaks_hyphens_and_equations():
    pieces = "<w:t>a</w:t><w:tab/><w:t>b</w:t><w:br/><w:t>c</w:t><w:softHyphen/><w:t>d</w:t>"
    equation = "<m:oMath><m:r><m:t>x=1</m:t></m:r></m:oMath>"
    data = docx(paragraph(f"<w:r>{pieces}<w:noBreakHyphen/></w:r>", equation))
    assert paragraphs(data) == ["a b\ncd-x=1"]


@pytest.mark.parametrize(
    "chunk",
    ["<html><p>Put <b>in</b>", r"{\rtf1 Put in}", "Put in", docx(paragraph("Put in"))],
    ids=["html", "rtf", "text", "docx"],
)
def test_an_embedded_file_is_read_in_its_place(chunk):
    data = docx(paragraph("A"), '<w:altChunk r:id="aFChunk"/>', paragraph("Z"), aFChunk=chunk)
    assert paragraphs(data) == ["A", "Put in", "Z"]


def test_an_embedded_file_that_cannot_be_read_is_reported():
    data = docx(paragraph("A"), '<w:altChunk r:id="aFChunk"/>', aFChunk=b"\x89PNG")
    assert [notice["code"] for notice in extract(data).notices] == ["unread_parts"]


@pytest.mark.parametrize(
    "properties",
    [
        "<w:vanish/>",
        WHITE,
        '<w:color w:val="FAFAF5"/>',
        '<w:sz w:val="2"/>',
        '<w:w w:val="1"/>',
        '<w:color w:val="000000"/><w:highlight w:val="black"/>',
        "<w14:textFill><w14:noFill/></w14:textFill>",
        '<w:rStyle w:val="Heir"/>',
    ],
)
def test_hidden_quotation_marks_are_left_out_and_flagged(properties):
    styles = style("Secret", "<w:rPr><w:vanish/></w:rPr>") + style(
        "Heir", '<w:basedOn w:val="Secret"/>'
    )
    content = paragraph("He ", run("“", properties), "copied this", run("”", properties), ".")
    data = docx(content, styles=xml("w:styles", styles))
    assert seen_and_hidden(data) == ("He copied this.", "“ … ”")


def test_a_white_letter_between_words_reads_as_the_space_that_it_looks_like():
    data = docx(paragraph("one", run("x", WHITE), "two th", run("x", "<w:vanish/>"), "ree"))
    extracted = extract(data)
    assert extracted.text == "one two three"
    assert extracted.flags[0]["count"] == 2
    assert extracted.flags[0]["places"] == [[4, 7], [10, 13]]


def test_a_paragraph_style_hides_unless_the_run_says_otherwise():
    loop = style("S", '<w:basedOn w:val="S"/><w:rPr><w:vanish/></w:rPr>')
    content = paragraph(
        "gone", run("back", '<w:vanish w:val="0"/>'), properties='<w:pStyle w:val="S"/>'
    )
    assert seen_and_hidden(docx(content, styles=xml("w:styles", loop))) == ("back", "gone")


@pytest.mark.parametrize(
    "content",
    [
        cell(paragraph(run("Shown", WHITE)), NAVY),
        cell(paragraph(run("Shown", WHITE)), table='<w:tblStyle w:val="Dark"/>'),
        paragraph(run("Shown", WHITE), properties=NAVY),
        paragraph(run("Shown", WHITE + '<w:highlight w:val="darkBlue"/>')),
        paragraph(text_box(paragraph(run("Shown", WHITE)), "<a:blipFill/>")),
        paragraph(run("Shown", '<w:color w:val="BFBFBF"/><w:sz w:val="12"/>'), run(" ", WHITE)),
    ],
)
def test_light_text_that_shows_is_not_hidden(content):
    dark = style("Dark", f"<w:tblStylePr><w:tcPr>{NAVY}</w:tcPr></w:tblStylePr>")
    assert paragraphs(docx(content, styles=xml("w:styles", dark))) == ["Shown"]


def test_white_text_in_a_clear_box_on_a_white_page_is_hidden():
    box = text_box(paragraph(run("padding", WHITE)), "<a:noFill/>")
    assert seen_and_hidden(docx(paragraph("Essay", box))) == ("Essay", "padding")


def test_a_document_with_only_hidden_text_says_so():
    error = refusal(docx(paragraph(run("all of it", WHITE))))
    assert (error.code, "hidden" in error.message) == ("no_text", True)


@pytest.mark.parametrize("size", ["", "0", "auto", "²", "11pt"])
def test_an_odd_font_size_hides_nothing(size):
    assert paragraphs(docx(paragraph(run("Shown", f'<w:sz w:val="{size}"/>')))) == ["Shown"]


def test_the_strict_variety_is_read():
    files = docx_files(paragraph("Strict"))
    usual, strict = (
        "schemas.openxmlformats.org/wordprocessingml/2006",
        "purl.oclc.org/ooxml/wordprocessingml",
    )
    files["word/main.xml"] = files["word/main.xml"].replace(usual, strict)
    assert paragraphs(zipped(files)) == ["Strict"]


def test_an_entity_is_never_fetched(tmp_path):
    (tmp_path / "private").write_text("private words")
    prologue = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    assert refusal(docx(paragraph("A &e; B"), prologue=prologue)).code == "corrupt_file"


@pytest.mark.parametrize(("requires", "drawn"), [("wps", "Choice"), ("dgm odd", "Fallback")])
def test_of_alternatives_the_one_that_word_draws_is_read(requires, drawn):
    alternatives = (
        f'<mc:AlternateContent xmlns:odd="urn:odd"><mc:Choice Requires="{requires}">'
        f"{run('Choice')}</mc:Choice><mc:Fallback>{run('Fallback')}</mc:Fallback>"
        "</mc:AlternateContent>"
    )
    assert paragraphs(docx(paragraph(alternatives))) == [drawn]


@pytest.mark.parametrize(
    ("size", "complex_size", "outcome"), [(24, 2, ("river", "نهر")), (2, 24, ("نهر", "river"))]
)
def test_arabic_has_a_size_of_its_own(size, complex_size, outcome):
    sizes = f'<w:sz w:val="{size}"/><w:szCs w:val="{complex_size}"/>'
    assert seen_and_hidden(docx(paragraph(run("river نهر", sizes)))) == outcome


def test_a_colour_of_the_theme_wins_over_the_stated_one():
    slots = '<a:dk1><a:srgbClr val="000000"/></a:dk1><a:lt1><a:srgbClr val="FFFFFF"/></a:lt1>'
    theme = xml("a:theme", f"<a:themeElements><a:clrScheme>{slots}</a:clrScheme></a:themeElements>")
    body = paragraph(
        run("Shown", '<w:color w:val="FFFFFF" w:themeColor="text1"/>'),
        run(" extra", '<w:color w:val="000000" w:themeColor="background1"/>'),
    )
    assert seen_and_hidden(docx(body, theme=theme)) == ("Shown", "extra")


def test_a_row_that_skips_columns_keeps_its_cells_in_theirs():
    row = f'<w:trPr><w:gridBefore w:val="2"/></w:trPr><w:tc>{paragraph(run("A"))}</w:tc>'
    assert ("table_cell", 2, "A") in roles(docx(f"<w:tbl><w:tr>{row}</w:tr></w:tbl>"))
