import pytest

from tests.extract.outcomes import paragraphs, roles, seen_and_hidden

PREAMBLE = r"""% made by hand
\documentclass[12pt]{article}
\usepackage{xcolor}
\newcommand{\be}{\begin{equation}}
\newcommand{\town}{Eastwick}
\def\loop{again \loop}
% \title{An old title}
\title{On Floods}\author{Ana Ruiz \and Ben Li}
"""


def tex(body):
    return f"{PREAMBLE}\\begin{{document}}\n{body}\n\\end{{document}}\nScraps".encode()


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        (r"\maketitle Text", ["On Floods", "Ana Ruiz\nBen Li", "Text"]),
        ("One\nline % gone\ngoes on\\noindent\n\nTwo", ["One line goes on", "Two"]),
        ("One %gone\n\nTwo", ["One", "Two"]),
        (r"Caf\'e ``wet'' `dry' --- 5\% \enquote{so}", ["Café “wet” ‘dry’ — 5% “so”"]),
        (r"In \town{} \loop", ["In Eastwick again"]),
        (r"\unknown{Kept}\label{a}\vspace*{1em}\includegraphics[width=2cm]{b}", ["Kept"]),
        (r"See \cite[p. 4]{a,b} and \citep{b}.", ["See [1, 2, p. 4] and [2]."]),
        (r"\url{http://a.example/b%20c} \href{a%20b}{here}", ["http://a.example/b%20c here"]),
        (r"So $\alpha + b$ holds", ["So α + b holds"]),
        ("A lone $ sign\n\nand an open { brace", ["A lone sign", "and an open brace"]),
        ("\\begin{lstlisting}\nx = '{' % y\n\\end{lstlisting}\nAfter", ["x = '{' % y", "After"]),
    ],
)
def test_the_text_is_what_would_be_printed(body, printed):
    assert paragraphs(tex(body)) == printed


def test_commands_and_environments_give_roles():
    body = r"""\subsection*{Rain} It \emph{fell}\footnote{A note.} {\bf hard}.
    \begin{quote}Quoted\end{quote} \begin{enumerate}\item One\end{enumerate}
    \begin{tabular}{|l|r|}\hline & B \\ \hline\end{tabular}"""
    assert roles(tex(body)) == [
        *[("heading", 2, "Rain"), ("emphasis", 0, "fell"), ("note_mark", 1, "")],
        *[("strong", 0, "hard"), ("block_quote", 0, "Quoted"), ("numbered_item", 1, "One")],
        *[("table", 0, "B"), ("table_row", 0, "B"), ("table_cell", 1, "B"), ("note", 1, "A note.")],
    ]


@pytest.mark.parametrize(
    "hidden", [r"\textcolor{white}{extra}", r"{\color{white}extra}", r"\phantom{extra}"]
)
def test_hidden_text_is_left_out_and_flagged(hidden):
    assert seen_and_hidden(tex(f"Shown {hidden} too")) == ("Shown too", "extra")


def test_a_chapter_without_a_preamble_is_known_by_its_name():
    assert paragraphs(rb"\section{Rain} Text", "one.tex") == ["Rain", "Text"]


def test_an_essay_about_latex_is_plain_text():
    text = r"A file begins with \documentclass{article} and \begin{document}."
    assert paragraphs(text.encode()) == [text]
