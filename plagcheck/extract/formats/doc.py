"""Word's binary format, with tracked changes accepted. See [MS-DOC] 2.4.1 for where the text is.

The libraries that read it drop hidden text without saying so, and we have to say so.
"""

import io
import re
import struct
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

import olefile

from plagcheck.extract import limits, refusals
from plagcheck.extract.formats import doc_pictures, doc_properties, pictures
from plagcheck.extract.formats.doc_lists import kinds_of_item
from plagcheck.extract.formats.doc_properties import Runs, StyleSheet, settings
from plagcheck.extract.formats.tables import MarkedTable
from plagcheck.extract.formats.word_fields import Fields
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import WHITE, Colour, Look

_OTHER_PROGRAMS = {
    "Workbook": "spreadsheet",
    "Book": "spreadsheet",
    "PowerPoint Document": "slides",
}
_FIRST_WORD_97 = 0xC0
_ENCRYPTED, _SECOND_TABLE = 0x100, 0x200
_ONE_BYTE_TEXT = 1 << 30

# Numbers of the tables that the file's header points to.
_STYLES, _MARGINS, _CHARACTER_RUNS, _PARAGRAPH_RUNS, _PIECES = 1, 11, 12, 13, 33
_BODY_SHAPES, _MARGIN_SHAPES, _DRAWINGS = 40, 41, 50
_FOOTNOTES, _ENDNOTES = (2, 3), (46, 47)  # where they are referred to, and where each begins
_LISTS, _LIST_USES = 73, 74
_BEHIND_TEXT = 0x4000
_PAGE_COLOUR = re.compile(
    rb"\x0a\xf0\x08\0\0\0.{4}\0\x0c\0\0..\x0b\xf0.{4}(?:.{6}){0,20}?\x81\x01(...)", re.DOTALL
)

# Characters of the text that stand for something else.
_PICTURE, _CELL_END, _LINE_BREAK, _HARD_HYPHEN = "\x01", "\x07", "\x0b", "\x1e"
_FIELD_BEGIN, _FIELD_SEPARATOR, _FIELD_END = "\x13", "\x14", "\x15"
_PARAGRAPH_ENDS = ("\r", _CELL_END, "\x0c", "\x0e")  # the last two break a page and a column
_CONTROLS = re.compile(
    f"([{''.join(_PARAGRAPH_ENDS)}{_PICTURE}{_LINE_BREAK}{_HARD_HYPHEN}"
    f"{_FIELD_BEGIN}{_FIELD_SEPARATOR}{_FIELD_END}])"
)


def read(data: bytes, story: Story) -> None:
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        if file.exists("EncryptedPackage"):
            raise refusals.password_protected()
        if not file.exists("WordDocument"):
            kinds = (kind for stream, kind in _OTHER_PROGRAMS.items() if file.exists(stream))
            raise (
                refusals.unsupported(next(kinds, "other")) if file.listdir() else refusals.corrupt()
            )
        document = file.openstream("WordDocument").read()
        version, flags = struct.unpack_from("<2xH6xH", document)
        if flags & _ENCRYPTED:
            raise refusals.password_protected()
        if version < _FIRST_WORD_97:
            _read_word_6(data, story)
        else:
            tables = file.openstream("1Table" if flags & _SECOND_TABLE else "0Table").read()
            extras = file.openstream("Data").read() if file.exists("Data") else b""
            _Document(document, tables, extras).write(story)


def _read_word_6(data: bytes, story: Story) -> None:
    try:
        import office_oxide
    except ImportError:  # the extra `word6`
        raise refusals.unsupported() from None
    try:
        text = office_oxide.Document.from_bytes(data, "doc").plain_text()
    except office_oxide.OfficeOxideError as error:
        raise refusals.unsupported() from error
    for line in text.splitlines():
        story.add(line)
        story.end_paragraph()


class _Document:
    def __init__(self, document: bytes, tables: bytes, extras: bytes) -> None:
        self._document, self._tables, self._extras = document, tables, extras
        styles = StyleSheet(self._table(_STYLES))
        self._look = lru_cache(maxsize=4096)(styles.look)
        self._format = lru_cache(maxsize=4096)(styles.format)
        self._items = kinds_of_item(tables, self._place(_LISTS)[0], self._table(_LIST_USES))
        self._characters = Runs(document, self._table(_CHARACTER_RUNS), of_paragraphs=False)
        self._paragraphs = Runs(document, self._table(_PARAGRAPH_RUNS), of_paragraphs=True)
        self._in_dark_rows = set(self._paragraphs_in_dark_rows())
        self._pieces = list(self._piece_table())

    def write(self, story: Story) -> None:
        lengths = struct.unpack_from("<8I", self._document, 0x4C)
        if sum(lengths) > max((end for _, end, _ in self._pieces), default=0):
            raise refusals.corrupt()
        spans = list(pairwise(accumulate(lengths, initial=0)))
        body, footnotes, margins, _, _comments, endnotes, boxes, margin_boxes = spans
        transcript, page = story.transcript, self._page_colour()
        notes = [*self._notes(_FOOTNOTES, *footnotes), *self._notes(_ENDNOTES, *endnotes)]
        marks = sorted((mark, n) for n, (mark, _) in enumerate(notes, 1) if mark is not None)
        self._write(*body, story, page, marks)
        for picture, crop in doc_pictures.floating(self._table(_DRAWINGS), self._document):
            pictures.write(picture, story, crop)
        story.end_paragraph()
        # A shape's fill is not worked out, so no colour counts as hidden in a text box.
        self._write(*boxes, story, None)
        self._write(*margin_boxes, transcript.header(), None)
        for number, (_, span) in enumerate(notes, 1):
            self._write(*span, transcript.note(number), page)
        edges = [min(margins[0] + edge, margins[1]) for edge in _numbers(self._table(_MARGINS))]
        # Six separators come first, and then six headers and footers for each section.
        for number, span in list(enumerate(pairwise(sorted(edges))))[6:]:
            margin = transcript.header() if number % 6 in (0, 1, 4) else transcript.footer()
            self._write(*span, margin, page)

    def _notes(
        self, tables: tuple[int, int], start: int, end: int
    ) -> Iterator[tuple[int | None, tuple[int, int]]]:
        """Where each note's mark is in the body, and where its text is."""
        marks, starts = (_numbers(self._table(table)) for table in tables)
        inner = sorted({start + edge for edge in starts[1:-2] if start + edge < end})
        for number, span in enumerate(pairwise([start, *inner, end]) if start < end else ()):
            yield marks[number] if number < len(marks) else None, span

    def _place(self, table: int) -> tuple[int, int]:
        start, length = struct.unpack_from("<2I", self._document, 0x9A + 8 * table)
        return start, length

    def _table(self, number: int) -> bytes:
        start, length = self._place(number)
        return self._tables[start : start + length]

    def _piece_table(self) -> Iterator[tuple[int, int, int]]:
        """The first and last character of each piece of the text, and where it is stored."""
        table = self._table(_PIECES)
        at = 0
        while table[at] == 1:
            at += 3 + struct.unpack_from("<H", table, at + 1)[0]
        count = (struct.unpack_from("<I", table, at + 1)[0] - 4) // 12
        edges = struct.unpack_from(f"<{count + 1}I", table, at + 5)
        for number, (start, end) in enumerate(pairwise(edges)):
            yield start, end, struct.unpack_from("<I", table, at + 11 + 4 * count + 8 * number)[0]

    def _paragraphs_in_dark_rows(self) -> Iterator[int]:
        dark = False
        for number, properties in reversed(list(enumerate(self._paragraphs.properties))):
            found = settings(properties[2:])
            if doc_properties.may_be_dark(properties):
                dark = True
            elif doc_properties.ROW_END in found or doc_properties.IN_TABLE not in found:
                dark = False
            if dark:
                yield number

    def _page_colour(self) -> Colour | None:
        for table in map(self._table, (_BODY_SHAPES, _MARGIN_SHAPES)):
            count = max(len(table) - 4, 0) // 30
            for (flags,) in struct.iter_unpack("<20xH4x", table[len(table) - 26 * count :]):
                if flags & _BEHIND_TEXT:
                    return None
        found = _PAGE_COLOUR.search(self._table(_DRAWINGS))
        return (found[1][0], found[1][1], found[1][2]) if found else WHITE

    def _runs(
        self, start: int, end: int, behind: Colour | None
    ) -> Iterator[tuple[str, Look, bytes, bytes]]:
        """Each with its own properties and those of its paragraph."""
        for first, last, stored in self._pieces:
            if last <= start or first >= end:
                continue
            width = 1 if stored & _ONE_BYTE_TEXT else 2
            origin = (stored - _ONE_BYTE_TEXT) // 2 if width == 1 else stored
            at = origin + width * (max(start, first) - first)
            stop = origin + width * (min(end, last) - first)
            if stop > len(self._document):
                raise refusals.corrupt()
            while at < stop:
                _, run_end, characters = self._characters.at(at)
                number, paragraph_end, paragraph = self._paragraphs.at(at)
                data = self._document[at : min(stop, run_end, paragraph_end)]
                at += len(data)
                if settings(characters).get(doc_properties.DELETED) in doc_properties.SWITCHED_ON:
                    continue
                shade = None if number in self._in_dark_rows else behind
                text = (
                    data.decode("cp1252", "replace")
                    if width == 1
                    else data.decode("utf-16-le", "surrogatepass")
                )
                yield text, self._look(paragraph, characters, shade), characters, paragraph

    def _write(
        self,
        start: int,
        end: int,
        story: Story,
        behind: Colour | None,
        marks: Sequence[tuple[int, int]] = (),
    ) -> None:
        """`marks` are the places and numbers of notes, in order."""
        limits.check_characters((end - start) // 2)  # the other half may be field codes
        fields, table = Fields(), MarkedTable(story)
        for place, note in [*marks, (end, 0)]:
            stop = min(max(place, start), end)
            for text, look, characters, paragraph in self._runs(start, stop, behind):
                for piece in filter(None, _CONTROLS.split(text)):
                    if piece in _PARAGRAPH_ENDS:
                        fields.end_paragraph()
                        self._end_paragraph(piece, paragraph, story, table)
                    elif piece == _PICTURE and not look.vanished:
                        table.place(_is_in_table(paragraph))
                        picture, crop = doc_pictures.inline(characters, self._extras)
                        pictures.write(picture, story, crop)
                    else:
                        _write_piece(piece, look, story, fields)
            if note:
                story.mark_note(note)
            start = stop
        table.end_paragraph(in_table=False)

    def _end_paragraph(self, mark: str, paragraph: bytes, story: Story, table: MarkedTable) -> None:
        form, in_list = self._format(paragraph)
        story.set_format(form._replace(listed=self._items.get((in_list, form.depth))))
        if mark != _CELL_END:
            table.end_paragraph(_is_in_table(paragraph))
        elif doc_properties.ends_row(paragraph):
            table.end_row()
        else:
            table.end_cell()


def _is_in_table(paragraph: bytes) -> bool:
    return settings(paragraph[2:]).get(doc_properties.IN_TABLE) == b"\1"


def _write_piece(piece: str, look: Look, story: Story, fields: Fields) -> None:
    if piece == _FIELD_BEGIN:
        fields.begin()
    elif piece == _FIELD_SEPARATOR:
        fields.separate()
    elif piece == _FIELD_END:
        fields.end()
    elif piece == _LINE_BREAK:
        story.break_line()
    elif fields.in_code:
        fields.add_code(piece)
    else:
        story.add("-" if piece == _HARD_HYPHEN else piece, look)
        if fields.in_contents:
            story.mark_as_contents()


def _numbers(table: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(table) // 4}I", table)
