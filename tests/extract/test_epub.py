from tests.extract.builders.office import zipped
from tests.extract.outcomes import paragraphs, refusal, roles, seen_and_hidden


def book(first, second="<p>Second</p>", locked="font.otf"):
    page = '<html><head><link rel="stylesheet" href="../s.css"/></head><body>{}</body></html>'
    index = """<package><manifest>
        <item id="b" href="text/b.xhtml" media-type="application/xhtml+xml"/>
        <item id="a" href="text/z%20a.xhtml" media-type="application/xhtml+xml"/>
        </manifest><spine><itemref idref="a"/><itemref idref="b"/></spine></package>"""
    return zipped(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="book/i.opf"/></container>',
            "META-INF/encryption.xml": f'<e><CipherReference URI="book/{locked}"/></e>',
            "book/i.opf": index,
            "book/s.css": "p > .pale {color: white} .slant {font-style: italic}",
            "book/text/b.xhtml": page.format(second),
            "book/text/z a.xhtml": page.format(first),
        }
    )


def test_chapters_come_in_reading_order():
    assert paragraphs(book('<p><span class="pale"/>First</p>')) == ["First", "Second"]


def test_the_style_sheets_of_the_book_apply():
    data = book('<h2>Rain</h2><p>It <span class="slant">fell</span><b class="pale"> extra</b></p>')
    assert seen_and_hidden(data) == ("Rain\n\nIt fell\n\nSecond", "extra")
    assert roles(data) == [("heading", 2, "Rain"), ("emphasis", 0, "fell")]


def test_a_protected_book_says_so():
    error = refusal(book("", locked="text/b.xhtml"))
    assert (error.code, "copy-protected" in error.message) == ("password_protected", True)
