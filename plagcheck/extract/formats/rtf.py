"""Rich Text Format, with tracked changes accepted."""

import re
from collections import deque
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from itertools import dropwhile

from plagcheck.extract import charsets, limits, refusals
from plagcheck.extract.formats import pictures, rtf_paragraphs, rtf_tables
from plagcheck.extract.formats.rtf_tokens import Token, rest_of_group, tokens
from plagcheck.extract.formats.tables import MarkedTable
from plagcheck.extract.formats.word_fields import is_contents
from plagcheck.extract.paragraphs import Format
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import WHITE, Colour, Look
from plagcheck.structure import Role

_UNSEEN = {
    *("info", "nonshppict", "pn", "xe"),
    *("tc", "txe", "annotation", "atnid", "atnauthor", "shprslt", "nonesttables", "objdata"),
    *("ftnsep", "ftnsepc", "ftncn", "aftnsep", "aftnsepc", "aftncn", "listtable", "revtbl"),
    *("listoverridetable", "template", "filetbl", "bkmkstart", "bkmkend", "mmathPict"),
    "NeXTGraphic",
}
# A group marked `\*` is one that a reader may pass over. These hold text, or what lies behind it.
_WANTED = {"shpinst", "shptxt", "footnote", "do", "ud", "background", "moMath", "moMathPara", "cs"}
_WANTED |= {"fldinst", "shppict"}
_DESCRIPTIONS = {"stylesheet", "fldinst", "listtext", "pntext", "pict"}
_CHARACTERS = {
    **{"tab": " ", "emspace": " ", "enspace": " ", "qmspace": " ", "~": "\xa0", "_": "-"},
    **{"emdash": "—", "endash": "–", "bullet": "•", "zwj": "\u200d", "zwnj": "\u200c"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
}
_PARAGRAPH_ENDS = {"par", "sect", "page", "column", "cell", "nestcell", "row", "nestrow"}
_MARGIN = re.compile("(header|footer)[lrf]?")
_CHARACTER_SETS = {"mac": 10000, "pc": 437, "pca": 850}
_ACCENTED_WORD = re.compile(rb"[\xc0-\xff]{4}")
_UNFORMATTED = Format()
_DEEPEST = 10_000  # groups


@dataclass(slots=True)
class _Lettering:
    """What `\\plain` resets. Colours are numbers in the colour table."""

    font: int | None = None
    size: float = 12
    colour: int | None = None
    shade: int | None = None
    highlight: int | None = None
    vanished: bool = False
    deleted: bool = False
    bold: bool = False
    italic: bool = False

    @property
    def shows(self) -> bool:
        return not self.vanished and not self.deleted


@dataclass(slots=True)
class _Group:
    story: Story
    lettering: _Lettering = field(default_factory=_Lettering)
    form: Format = _UNFORMATTED
    in_contents: bool = False
    paragraph_shade: int | None = None
    in_table: bool = False
    in_shape: bool = False
    is_page_colour: bool = False
    fallback_length: int = 1
    """How many characters follow each Unicode one, for readers that cannot show it."""


def read(data: bytes, story: Story) -> None:
    reader = _Reader(data[data.index(b"{") : data.rfind(b"}") + 1], story)
    reader.run()
    # Some writers forget a brace, but only a file that was cut short also ends without one.
    if reader.outer and not data.rstrip(b" \t\r\n\0").endswith(b"}"):
        raise refusals.corrupt()
    if b"}" not in data:
        raise refusals.corrupt()


class _Reader:
    def __init__(self, data: bytes, story: Story) -> None:
        self._stream = tokens(data)
        self._group = _Group(story)
        self.outer: list[_Group] = []
        self._pending = bytearray()  # a character of two bytes can span tokens
        self._fallback_left = 0
        self._codec: str | None = None
        self._default_font: int | None = None
        self._fonts: dict[int | None, str | None] = {}
        self._colours: dict[int | None, Colour | None] = {}
        self._page: Colour | None = WHITE
        self._shape: Colour | None = WHITE
        self._cell_shades: list[int | None] = [None]
        self._cell = 0
        self._styles: dict[int, str] = {}
        self._tables: dict[Story, MarkedTable] = {}
        self._markers: dict[Story, Role | None] = {}

    def run(self) -> None:
        before = ("", "")
        for word, number, text in self._stream:
            optional, before = before == ("{", "*"), (before[1], word)
            if not word:
                self._pending += text[self._fallback_left :]
                self._fallback_left = max(self._fallback_left - len(text), 0)
                continue
            self._flush()
            self._fallback_left = 0
            if word == "{":
                self._open()
            elif word == "}":
                self._close()
            elif word in _UNSEEN or _is_math_setting(word) or (optional and word not in _WANTED):
                self._skip()
            elif word in _DESCRIPTIONS:
                self._consume(word)
            elif not self._write(word, number) and not self._format(word, number):
                self._declare(word, number)
        self._flush()
        for table in self._tables.values():
            table.end_paragraph(in_table=False)

    def _open(self) -> None:
        if len(self.outer) > _DEEPEST:
            raise limits.too_complex()
        self.outer.append(self._group)
        self._group = copy(self._group)
        self._group.lettering = copy(self._group.lettering)

    def _close(self) -> None:
        if self.outer:
            self._group = self.outer.pop()

    def _skip(self) -> None:
        # Outside any group of its own, the word would take the whole document with it.
        if len(self.outer) > 1:
            deque(rest_of_group(self._stream), maxlen=0)
            self._close()

    def _consume(self, word: str) -> None:
        """A group that is not text itself, but says something about the text around it."""
        if len(self.outer) <= 1:
            return
        group = rest_of_group(self._stream)
        self._close()
        if word == "stylesheet":
            self._styles = rtf_paragraphs.style_names(group)
        elif word == "fldinst":
            self._group.in_contents |= is_contents(b"".join(t for *_, t in group).decode("latin-1"))
        elif word != "pict":
            self._markers[self._group.story] = rtf_paragraphs.kind_of_item(group)
        else:
            self._picture(group)

    def _picture(self, group: Iterable[Token]) -> None:
        data, crop = rtf_tables.bitmap(group)
        if data and self._group.lettering.shows:
            self._table().place(self._group.in_table)
            pictures.write(data, self._group.story, crop)

    def _flush(self) -> None:
        if not self._pending:
            return
        data = bytes(self._pending)
        self._pending.clear()
        font = self._group.lettering.font
        codec = self._fonts.get(self._default_font if font is None else font) or self._codec
        # A whole word of accented letters is another alphabet in a font that is wrongly declared.
        if codec == "cp1252" and _ACCENTED_WORD.search(data):
            codec = self._codec
        self._add(data.decode(codec, "replace") if codec else charsets.decode(data, "cp1252"))

    def _add(self, text: str) -> None:
        group, lettering = self._group, self._group.lettering
        if lettering.deleted:
            return
        in_cell = group.in_table and self._cell < len(self._cell_shades)
        cell = self._cell_shades[self._cell] if in_cell else None
        shades = (lettering.highlight, lettering.shade, group.paragraph_shade, cell)
        behind = next(
            (colour for shade in shades if shade and (colour := self._colours.get(shade))),
            self._shape if group.in_shape else self._page,
        )
        colour = self._colours.get(lettering.colour)
        look = Look(lettering.vanished, False, lettering.size, colour, behind)
        group.story.add(text, look._replace(bold=lettering.bold, italic=lettering.italic))
        # Set with the text, since a note or the whole file may end without a paragraph mark.
        listed = self._markers.get(group.story, group.form.listed)
        group.story.set_format(group.form._replace(listed=listed))
        if group.in_contents:
            group.story.mark_as_contents()

    def _table(self) -> MarkedTable:
        return self._tables.setdefault(self._group.story, MarkedTable(self._group.story))

    def _end_paragraph(self, word: str) -> None:
        self._markers.pop(self._group.story, None)
        table = self._table()
        if word == "cell":
            table.end_cell()
        elif word == "row":
            table.end_row()
        else:
            table.end_paragraph(self._group.in_table)

    def _write(self, word: str, number: int | None) -> bool:
        group, transcript = self._group, self._group.story.transcript
        if word in _CHARACTERS:
            self._add(_CHARACTERS[word])
        elif word == "u" and number is not None:
            self._add(chr(number if 0 <= number <= 0x10FFFF else number % 0x10000))
            self._fallback_left = group.fallback_length
        elif word == "line":
            group.story.break_line()
        elif word in _PARAGRAPH_ENDS:
            if word != "par" or not group.lettering.deleted:
                self._end_paragraph(word)
            self._cell = 0 if word == "row" else self._cell + (word == "cell")
        elif word == "footnote":
            if group.lettering.deleted:
                self._skip()
            else:
                group.story = group.story.add_note(Look(vanished=group.lettering.vanished))
                group.in_table, group.form = False, _UNFORMATTED
        elif word in ("shptxt", "dptxbxtext"):
            self._table().place(group.in_table)
            group.story, group.in_shape = group.story.aside(), True
        elif _MARGIN.fullmatch(word):
            group.story = transcript.header() if word[0] == "h" else transcript.footer()
        else:
            return False
        return True

    def _format(self, word: str, number: int | None) -> bool:
        group, lettering = self._group, self._group.lettering
        match word:
            case "plain":
                group.lettering = _Lettering()
            case "f":
                lettering.font = number
            case "fs":
                lettering.size = (number or 24) / 2
            case "cf":
                lettering.colour = number
            case "cb" | "chcbpat":
                lettering.shade = number
            case "highlight":
                lettering.highlight = number
            case "b":
                lettering.bold = number != 0
            case "i":
                lettering.italic = number != 0
            case "v":
                lettering.vanished = number != 0
            case "deleted" | "mvf":
                lettering.deleted = number != 0
            case "pard":
                group.paragraph_shade, group.in_table, group.form = None, False, _UNFORMATTED
            case "cbpat":
                group.paragraph_shade = number
            case "intbl":
                group.in_table = True
            case "uc":
                group.fallback_length = max(number or 0, 0)
            case "trowd":
                self._cell_shades = [None]
            case "clcbpat":
                self._cell_shades[-1] = number
            case "cellx":
                self._cell_shades.append(None)
            case _:
                form = rtf_paragraphs.changed(group.form, word, number or 0, self._styles)
                group.form = form or group.form
                return form is not None
        return True

    def _declare(self, word: str, number: int | None) -> None:
        match word:
            case "ansicpg" | "mac" | "pc" | "pca":
                self._codec = rtf_tables.codec(_CHARACTER_SETS.get(word, number))
            case "deff":
                self._default_font = number
            case "fonttbl":
                self._fonts |= rtf_tables.font_codecs(rest_of_group(self._stream))
                self._close()
            case "colortbl":
                self._colours = rtf_tables.colours(rest_of_group(self._stream))
                self._close()
            case "upr":  # the same text twice: first in a code page, then in Unicode
                if any(word == "{" for word, *_ in self._stream):
                    deque(rest_of_group(self._stream), maxlen=0)
            case "background":
                self._group.is_page_colour = True
            case "shp":
                self._shape = self._page
            case "shpgrp" | "do":
                self._shape = None
            case "sp":
                self._shape_property()

    def _shape_property(self) -> None:
        key, value = rtf_tables.shape_property(rest_of_group(self._stream))
        self._close()
        text = b"".join(text for *_, text in value).strip()
        if key == "pib":
            self._picture(dropwhile(lambda token: token[0] != "pict", value))
        if key == "fillColor" and text.isdigit():
            red, green, blue, *_ = (int(text[:10]) % 2**32).to_bytes(4, "little")
            self._shape = (red, green, blue)
            if self._group.is_page_colour:
                self._page = self._shape
        elif key in ("pib", "fillBlip") or (key == "fFilled" and text == b"0"):
            self._shape = None
        elif key == "fBehindDocument" and text == b"1" and self._shape != WHITE:
            self._page = None


def _is_math_setting(word: str) -> bool:
    return word.startswith("m") and word.endswith("Pr")
