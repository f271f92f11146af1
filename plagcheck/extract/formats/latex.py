"""LaTeX: the text that the file would print. pylatexenc parses it, and knows its symbols."""

import logging
import re
from typing import Any, NamedTuple

from pylatexenc import latexwalker
from pylatexenc.latex2text import LatexNodes2Text

from plagcheck.extract import charsets
from plagcheck.extract.formats import latex_commands as commands
from plagcheck.extract.formats.tables import MarkedTable
from plagcheck.extract.paragraphs import Format
from plagcheck.extract.transcript import Story
from plagcheck.extract.visibility import BLACK, WHITE, Look
from plagcheck.structure import Role

Node = Any  # pylatexenc has no types

logging.getLogger("pylatexenc").setLevel(logging.ERROR)  # its warnings quote the paper

_SYMBOLS = LatexNodes2Text()
_BODY = re.compile(
    r"^[^%\n]*?\\begin\s*\{document\}(.*?)(?:^[ \t]*\\end\s*\{document\}|\Z)",
    re.DOTALL | re.MULTILINE,
)
_DECLARED = "|".join((*commands.TITLE_BLOCK, *commands.DEFINITIONS, "pagecolor"))
_DECLARATION = re.compile(rf"\\%|%.*|(\\(?:{_DECLARED})\b)")
# Listings may hold any character, so the parser is told to treat them as `verbatim`.
_LISTING = re.compile(r"\\(begin|end)\{(?:lstlisting|minted|Verbatim)\}(?:\[[^\]\n]*\])?")
_ADDRESS = re.compile(r"\\(?:url|href)\{[^{}\n]*")  # in which % begins no comment
_PLAIN_DEFINITION = re.compile(r"\\def\s*(\\[a-zA-Z]+)(?:#\d)*(?=\{)")
_QUOTES = str.maketrans("`'", "‘’")
_EMPTY_LINE = re.compile(r"\n[ \t]*\n\s*")
_QUOTATIONS = ("quote", "quotation", "verse", "displayquote")
_LISTS = {"itemize": Role.LIST_ITEM, "description": Role.LIST_ITEM, "enumerate": Role.NUMBERED_ITEM}
_COLOURS = {"white": WHITE, "black": BLACK}


class _Place(NamedTuple):
    story: Story
    look: Look
    form: Format
    table: MarkedTable | None = None


def read(data: bytes, story: Story) -> None:
    source = re.sub(r"\r\n?", "\n", charsets.decode(data))
    source = _LISTING.sub(r"\\\1{verbatim}", source)
    source = _ADDRESS.sub(lambda found: re.sub(r"(?<!\\)%", r"\\%", found[0]), source)
    source = _PLAIN_DEFINITION.sub(r"\\newcommand{\1}", source)
    document, place = _Document(), _Place(story, Look(), Format())
    if body := _BODY.search(source):
        # A preamble is a program, so only what it declares is parsed.
        walker = _walker(source[: body.start(1)])
        for found in _DECLARATION.finditer(walker.s):
            if found[1]:
                nodes, *_ = walker.get_latex_nodes(found.start(), read_max_nodes=1)
                place = document.write(nodes, place)
    document.write(_walker(body[1] if body else source).get_latex_nodes()[0], place)


def _walker(source: str) -> Any:
    return latexwalker.LatexWalker(source, commands.CONTEXT, tolerant_parsing=True)


class _Document:
    def __init__(self) -> None:
        self._declared: dict[str, Node] = {}
        self._defined: dict[str, Node] = {}
        self._cited: dict[str, int] = {}

    def write(self, nodes: list[Node], place: _Place) -> _Place:
        """Gives the place as switches such as `\\bfseries` have left it."""
        for node in nodes:
            match node:
                case None | latexwalker.LatexCommentNode():
                    if node and _EMPTY_LINE.match(node.comment_post_space):
                        _end_paragraph(place)
                case latexwalker.LatexCharsNode():
                    _add(re.sub(r"#\d", "", node.chars).translate(_QUOTES), place)
                case latexwalker.LatexGroupNode():
                    self.write(node.nodelist, place)
                case latexwalker.LatexMathNode() if _EMPTY_LINE.search(node.latex_verbatim()):
                    self.write(node.nodelist, place)  # a stray dollar sign, and no formula
                case latexwalker.LatexMacroNode():
                    place = self._command(node, place)
                case latexwalker.LatexEnvironmentNode():
                    self._environment(node, place)
                case latexwalker.LatexSpecialsNode(specials_chars="&") if place.table:
                    place.table.end_cell()
                case _:
                    _add(_symbols(node), place)
        return place

    def _command(self, node: Node, place: _Place) -> _Place:
        name, arguments = node.macroname, _arguments(node)
        if name in commands.DEFINITIONS and arguments:
            self._defined[_literal(arguments[1]).lstrip("\\")] = arguments[-1]
        elif name in commands.TITLE_BLOCK and arguments:
            self._declared[name] = arguments[-1]
        elif name in commands.WRAPPERS and arguments:
            self._wrapped(name, arguments, place)
        elif name in commands.CITATIONS and arguments:
            pages = [_symbols(each) for each in arguments[1:-1] if each]
            cited = [*map(self._number, _literal(arguments[-1]).split(",")), *pages]
            _add(f"[{', '.join(filter(None, (part.strip('[]') for part in cited)))}]", place)
        elif name in (*commands.BOLD, *commands.ITALIC, "color", "pagecolor"):
            return place._replace(look=_changed(place.look, name, arguments[-1:]))
        elif name in self._defined and name not in commands.SILENT:
            body = self._defined.pop(name)  # a definition may refer to itself
            self.write([body, *arguments], place)
            self._defined[name] = body
        elif name not in commands.SILENT:
            self._other(node, place)
        return place

    def _other(self, node: Node, place: _Place) -> None:
        arguments = _arguments(node)
        match node.macroname:
            case "\\" | "tabularnewline" if place.table:
                place.table.end_cell()
                place.table.end_row()
            case "\\" | "newline" | "and":
                place.story.break_line()
            case "par" | "newpage" | "clearpage" | "item":
                _end_paragraph(place)
                self.write(arguments, place)
                place.story.add(" ")
            case "bibitem" if arguments:
                _end_paragraph(place)
                _add(f"[{self._number(_literal(arguments[-1]))}] ", place)
            case "maketitle":
                for name in commands.TITLE_BLOCK:
                    form = Format(Role.TITLE if name.endswith("title") else None)
                    self._block([self._declared.pop(name, None)], place, form)
            case "LaTeX" | "TeX":
                _add(node.macroname, place)
            case "texorpdfstring":
                self.write(arguments[:1], place)
            case _ if symbols := _symbols(node):
                _add(symbols, place)
            case _:
                self.write(arguments, place)
        if _EMPTY_LINE.search(node.macro_post_space):
            _end_paragraph(place)

    def _wrapped(self, name: str, arguments: list[Node], place: _Place) -> None:
        text = arguments[-1:]
        if name in commands.HEADINGS:
            self._block(text, place, Format(Role.HEADING, commands.HEADINGS[name]))
        elif name == "caption":
            self._block(text, place, Format(Role.CAPTION))
        elif name in ("footnote", "footnotetext", "thanks"):
            self.write(text, _Place(place.story.add_note(place.look), place.look, Format()))
        elif name == "enquote":
            _add("“", place)
            self.write(text, place)
            _add("”", place)
        elif name == "url":
            _add(_literal(text[0]).replace("\\", ""), place)
        else:
            self.write(text, place._replace(look=_changed(place.look, name, arguments[-2:-1])))

    def _environment(self, node: Node, place: _Place) -> None:
        name, form = node.environmentname, place.form
        if name.rstrip("*") in commands.UNPRINTED:
            return
        if name.rstrip("*") in commands.FORMULAS:
            _add(f" {_symbols(node)} ", place)
        elif name == "verbatim":
            _add(f"\n\n{getattr(node.nodeargd, 'verbatim_text', '')}\n\n", place)
        elif name in commands.TABLES and not place.table:
            _end_paragraph(place)
            table = MarkedTable(place.story)
            self.write(node.nodelist, place._replace(table=table))
            table.end_cell()
            table.end_paragraph(in_table=False)
        else:
            if name in _QUOTATIONS:
                form = Format(Role.BLOCK_QUOTE)
            elif name in _LISTS:
                form = Format(listed=_LISTS[name], depth=form.depth + bool(form.listed))
            self._block(node.nodelist, place, form)

    def _block(self, nodes: list[Node], place: _Place, form: Format) -> None:
        _end_paragraph(place)
        self.write(nodes, place._replace(form=form))
        _end_paragraph(place)

    def _number(self, key: str) -> str:
        """The bibliography is usually in another file, so works are numbered as they are cited."""
        return str(self._cited.setdefault(key.strip(), len(self._cited) + 1))


def _add(text: str, place: _Place) -> None:
    for number, piece in enumerate(_EMPTY_LINE.split(text)):
        if number:
            _end_paragraph(place)
        place.story.add(piece, place.look)
        if piece.strip():
            place.story.set_format(place.form)


def _end_paragraph(place: _Place) -> None:
    if place.table:
        place.table.place(in_table=True)
    place.story.end_paragraph()


def _changed(look: Look, name: str, colour: list[Node]) -> Look:
    named = _COLOURS.get(_literal(colour[0])) if colour else None
    if name in ("color", "textcolor"):
        return look._replace(colour=named)
    if name in ("pagecolor", "colorbox"):
        return look._replace(background=named)
    return look._replace(
        bold=look.bold or name in commands.BOLD,
        italic=look.italic or name in commands.ITALIC,
        transparent=look.transparent or name == "phantom",
    )


def _arguments(node: Node) -> list[Node]:
    """An optional one that is left out is None."""
    return list(node.nodeargd.argnlist) if node.nodeargd else []


def _literal(argument: Node) -> str:
    return str(argument.latex_verbatim()).strip("{} \n") if argument else ""


def _symbols(node: Node) -> str:
    try:
        text = _SYMBOLS.nodelist_to_text([node])
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        return " "  # a command that lacks its arguments is no reason to refuse the paper
    return re.sub(r"\s*\n\s*", " ", text)
