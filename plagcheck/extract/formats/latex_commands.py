"""What LaTeX's commands take as arguments, and which of them print nothing.

In a list of arguments, `*` is an optional star, `[` an optional argument and `{` a required one.
A command that is not known takes none, so the text in its braces is read like any other.
"""

from pylatexenc.latexwalker import get_default_latex_context_db
from pylatexenc.macrospec import EnvironmentSpec, MacroSpec


def _taking(arguments: str, names: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), arguments)


HEADINGS = {
    **{"part": 1, "chapter": 1, "section": 1, "subsection": 2, "subsubsection": 3},
    **{"paragraph": 4, "subparagraph": 5, "frametitle": 1},
}
CITATIONS = _taking(
    "*[[{",
    "cite citep citet citealp citealt citeauthor citeyear autocite parencite textcite footcite "
    "Cite Citep Citet Autocite Parencite Textcite",
)
DEFINITIONS = _taking("*{[[{", "newcommand renewcommand providecommand")
TITLE_BLOCK = _taking("[{", "title subtitle author date")
# Some of each set their argument, and the others the rest of their group.
BOLD, ITALIC = ("textbf", "bfseries", "bf"), ("emph", "textit", "textsl", "em", "itshape", "it")

SILENT = {
    **_taking("", "tableofcontents listoffigures listoftables today hline"),
    **_taking("*{", "label ref eqref pageref autoref cref Cref nocite index vspace hspace"),
    **_taking("{", "pagestyle thispagestyle pagenumbering linespread cline selectlanguage"),
    **_taking("{", "input include bibliography bibliographystyle"),
    **_taking("{", "hypersetup geometry lstset captionsetup"),
    **_taking("{{", "setlength addtolength setcounter addtocounter fontsize"),
    **_taking("*[{", "includegraphics includepdf usepackage lstinputlisting"),
    **_taking("{{{", "addcontentsline definecolor"),
    **_taking("*{[[{{", "newenvironment renewenvironment"),
    **{"rule": "[{{", "printbibliography": "[", "newtheorem": "*{[{["},
}
# Only the last argument of these is printed.
WRAPPERS = {
    **dict.fromkeys(HEADINGS, "*[{"),
    **_taking("*[{", "caption enquote footnote footnotetext hyperref thanks"),
    **_taking("[{{", "href hypertarget hyperlink textcolor colorbox parbox foreignlanguage"),
    **_taking("{", "textbf emph textit textsl textsc texttt textrm textsf text"),
    **_taking("{", "underline mbox phantom url textsuperscript textsubscript"),
    **_taking("{{{", "multicolumn multirow resizebox"),
    **{"scalebox": "{[{", "makebox": "[[{"},
}
_OTHERS = {**_taking("[{", "bibitem color pagecolor"), "texorpdfstring": "{{"}

TABLES = _taking("[{", "tabular longtable") | _taking("{[{", "tabularx tabular*")
FORMULAS = ("equation", "align", "gather", "multline", "eqnarray", "displaymath", "math")
UNPRINTED = ("comment", "tikzpicture", "filecontents")
_ENVIRONMENTS = {
    **_taking("[", "figure figure* table table* itemize enumerate description"),
    **_taking("{", "thebibliography multicols spacing"),
    **{"minipage": "[[[{", "wrapfigure": "[{{", "subfigure": "[{", "CSLReferences": "{{"},
}

_COMMANDS = CITATIONS | DEFINITIONS | TITLE_BLOCK | SILENT | WRAPPERS | _OTHERS
CONTEXT = get_default_latex_context_db()
CONTEXT.add_context_category(
    "prose",
    prepend=True,
    macros=[MacroSpec(*each) for each in _COMMANDS.items()],
    environments=[EnvironmentSpec(*each) for each in (_ENVIRONMENTS | TABLES).items()],
)
