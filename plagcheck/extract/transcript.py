"""Where parsers write what they find, and how that becomes one text with its structure."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import mode
from typing import TYPE_CHECKING, Any

from plagcheck.english import gettext_noop
from plagcheck.extract import limits, refusals
from plagcheck.extract.layout import assign_roles
from plagcheck.extract.paragraphs import Format, Group, Paragraph, structure_of
from plagcheck.extract.result import Extracted
from plagcheck.extract.visibility import PLAIN, Look, by_script
from plagcheck.structure import Role, Span

if TYPE_CHECKING:
    from plagcheck.extract.ocr.pictures import Pictures

EXCERPT_CHARACTERS = 300
_MOST_PLACES = 200
_DEEPEST_GROUPS = 30

# Noncharacters that stand in for hidden text until the offsets are final. A blank takes room.
_GONE, _BLANK = "\ufdd0", "\ufdd1"
_TINY = "\ufdd2"  # a space that takes no room
_HIDDEN_STRETCH = re.compile(f"[ \n]*[{_GONE}{_BLANK}][ \n{_GONE}{_BLANK}]*")
_WHITE_SPACE = re.compile("[\t\n\x0b\x0c\r\x85\u2028\u2029]")
_NOT_TEXT = re.compile(f"[\x00-\x1f\x7f-\x9f{_GONE}{_BLANK}{_TINY}\ufffc\ufffe\uffff]")
# Spaces to be folded: those of a letter-spaced passage, which is longer than a heading, or a few.
_SPACES = re.compile(
    f"(?P<passage>(?<![^ {_TINY}])(?:[^ {_TINY}][ {_TINY}]++){{40,}})|[ {_TINY}]{{2,}}|{_TINY}"
)
_GAP = re.compile(f"[ {_TINY}]+")
_LINE_BREAKS = re.compile(" ?\n[ \n]*")
_WORD = re.compile(r"\S{1,20}")


class Story:
    """A run of paragraphs: the body, a note, a text box or a page header."""

    def __init__(self, transcript: "Transcript", groups: tuple[Group, ...] = ()) -> None:
        self.transcript = transcript
        self._groups = groups
        self._done: list[Paragraph | Story] = []
        self._paragraph = Paragraph()
        self._pieces: list[str] = []
        self._asides: list[Story] = []
        self._hiding = False

    def add(self, text: str, look: Look = PLAIN) -> None:
        for piece, its_look in by_script(text, look):
            self._add(piece, its_look)

    def _add(self, text: str, look: Look) -> None:
        if not text.isprintable():
            text = _NOT_TEXT.sub("", _WHITE_SPACE.sub(" ", text))
        blank = not text.strip()
        if not blank:
            self.transcript.count(len(text))
        if blank or not look.hidden:
            # Tiny spaces still part words; were they dropped, they would be a disguise.
            is_tiny = blank and not look.takes_room
            self._pieces.append(text.replace(" ", _TINY) if is_tiny else text)
            if not blank:
                self._paragraph.extend(text, look)
            if blank and self._hiding:
                self.transcript.hidden[-1].append(text)
            self._hiding &= blank
            return
        if not self._hiding:
            self.transcript.hidden.append([])
        self._hiding = True
        self.transcript.hidden[-1].append(text)
        spaced = text != text.strip()
        self._pieces.append(_BLANK if look.takes_room or spaced else _GONE)

    def mark_note(self, number: int, digits: str = "", look: Look = PLAIN) -> None:
        """Refers to a note from here. `digits` are added to the text."""
        start = self._paragraph.ink
        self.add(digits, look)
        if not look.vanished:
            self._paragraph.runs.append(Span(start, self._paragraph.ink, Role.NOTE_MARK, number))

    def add_note(self, look: Look = PLAIN) -> "Story":
        """The next footnote or endnote, which is referred to from here."""
        self.transcript.notes += not look.vanished
        self.mark_note(self.transcript.notes, look=look)
        return self.transcript.note(self.transcript.notes)

    def set_format(self, form: Format) -> None:
        """Of the present paragraph, for a parser that leaves its role to `layout.py`."""
        self._paragraph.format = form

    def mark_as_contents(self) -> None:
        self._paragraph.in_contents = True

    def set_role(self, role: Role | None, number: int = 0) -> None:
        """Of the present paragraph, at any time before it ends."""
        self._paragraph.role, self._paragraph.number = role, number

    def open(self, role: Role, number: int = 0) -> None:
        """Begins a group, such as a table. A paragraph is in those that are open when it ends."""
        # Unclosed tags nest by the thousand, and each paragraph holds all of its groups.
        if len(self._groups) < _DEEPEST_GROUPS:
            self._groups += (Group(role, number),)

    def close(self, role: Role) -> None:
        """Ends the innermost group with this role, if there is one, and the groups inside it."""
        for depth in reversed(range(len(self._groups))):
            if self._groups[depth].role is role:
                self._groups = self._groups[:depth]
                return

    def is_within(self, role: Role) -> bool:
        return any(group.role is role for group in self._groups)

    @contextmanager
    def within(self, role: Role, number: int = 0) -> Iterator[None]:
        outer = self._groups
        self.open(role, number)
        try:
            yield
        finally:
            self._groups = outer

    def break_line(self) -> None:
        self._pieces.append("\n")

    def end_paragraph(self) -> None:
        text = _SPACES.sub(_one_space, "".join(self._pieces))
        text = _LINE_BREAKS.sub(lambda found: "\n" * min(found[0].count("\n"), 2), text)
        self._paragraph.text, self._paragraph.groups = text.strip(), self._groups
        if self._paragraph.text:
            self._done.append(self._paragraph)
        self._done += self._asides
        self._paragraph = Paragraph()
        self._pieces, self._asides, self._hiding = [], [], False

    def aside(self, role: Role | None = None, number: int = 0) -> "Story":
        """A text box. It follows the present paragraph, so that no sentence is cut in two."""
        own = (Group(role, number),) if role else ()
        self._asides.append(Story(self.transcript, self._groups + own))
        return self._asides[-1]

    def paragraphs(self) -> Iterator[Paragraph]:
        self.end_paragraph()
        for item in self._done:
            if isinstance(item, Story):
                yield from item.paragraphs()
            else:
                yield item


class Transcript:
    def __init__(self) -> None:
        self.body = Story(self)
        self.hidden: list[list[str]] = []
        self.notices: list[dict[str, Any]] = []
        self.characters = 0
        self.pictures: Pictures | None = None
        self.notes = 0
        self.depth = 0
        """How many files inside one another are being read."""
        self._headers, self._notes, self._footers = Story(self), Story(self), Story(self)

    def header(self) -> Story:
        return self._headers.aside(Role.PAGE_HEADER)

    def note(self, number: int = 0) -> Story:
        return self._notes.aside(Role.NOTE, number)

    def footer(self) -> Story:
        return self._footers.aside(Role.PAGE_FOOTER)

    def count(self, characters: int) -> None:
        self.characters += characters
        limits.check_characters(self.characters)

    def omit(self, text: str) -> None:
        """Hidden text that has no place among the paragraphs."""
        self.count(len(text))
        self.hidden.append([_NOT_TEXT.sub(" ", text)])

    def notify(self, code: str, message: str, **details: Any) -> None:
        if all(notice["code"] != code for notice in self.notices):
            self.notices.append({"code": code, "message": message, **details})

    def result(self) -> Extracted:
        if self.pictures:
            self.pictures.report()
        paragraphs = [
            *_once(self._headers),
            *self.body.paragraphs(),
            *self._notes.paragraphs(),
            *_once(self._footers),
        ]
        text, gaps = _close_gaps(_whole("\n\n".join(each.text for each in paragraphs)))
        if not text.strip():
            raise refusals.no_text(
                gettext_noop(
                    "All the text in the file is hidden. Make it visible and hand it in again."
                )
                if self.hidden
                else gettext_noop(
                    "There is no text in the file. If it holds pictures of text, "
                    "hand in the document that they were made from."
                )
            )
        assign_roles(paragraphs)
        flags = [self._flag(text, gaps)] if self.hidden else []
        return Extracted(text, flags, self.notices, structure_of(paragraphs, text))

    def _flag(self, text: str, gaps: list[int]) -> dict[str, Any]:
        stretches = ("".join(pieces) for pieces in self.hidden[:EXCERPT_CHARACTERS])
        excerpt = " ".join(" … ".join(s[:EXCERPT_CHARACTERS] for s in stretches).split())
        beside = (_WORD.search(text, min(gap, len(text) - 1)) for gap in gaps[:_MOST_PLACES])
        return {
            "code": "hidden_text",
            "count": len(self.hidden),
            "excerpt": _whole(excerpt[:EXCERPT_CHARACTERS]),
            "places": [list(word.span()) for word in beside if word],
        }


def _one_space(found: re.Match[str]) -> str:
    """Where a space follows each letter, only the wider gaps tell the words, so they keep two."""
    if not found["passage"]:
        return " "
    usual = mode(gap.count(" ") for gap in _GAP.findall(found[0]))
    return _GAP.sub(lambda gap: "  " if gap[0].count(" ") > usual else " ", found[0])


def _once(margin: Story) -> list[Paragraph]:
    """Each section repeats its header, and a bare page number is not text."""
    first: dict[str, Paragraph] = {}
    for paragraph in margin.paragraphs():
        first.setdefault(paragraph.text, paragraph)
    return [paragraph for text, paragraph in first.items() if not text.isdigit()]


def _whole(text: str) -> str:
    """Joins the halves of characters that a format stores as two UTF-16 units."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _close_gaps(text: str) -> tuple[str, list[int]]:
    """The text without the stand-ins for hidden text, and the offsets where they were."""
    if _GONE not in text and _BLANK not in text:
        return text, []
    pieces, gaps, length, start = [], [], 0, 0
    for found in _HIDDEN_STRETCH.finditer(text):
        before, after = text[start : found.start()], text[found.end() : found.end() + 1]
        filler = next((space for space in ("\n\n", "\n", " ") if space in found[0]), "")
        if not filler and _BLANK in found[0] and after.isalnum():
            filler = " "
        pieces.append(before + filler if before and after else before)
        length += len(pieces[-1])
        gaps.append(length)
        start = found.end()
    return "".join(pieces) + text[start:], gaps
