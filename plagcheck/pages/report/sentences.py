"""What a teacher needs to judge a passage found by meaning: sentence beside sentence."""

from dataclasses import dataclass
from itertools import chain, pairwise

from django.conf.locale import LANG_INFO
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language_info
from django.utils.translation import gettext as _

from plagcheck.engine.passages import Passage
from plagcheck.pages.report.highlights import Stretch

_DJANGO_CODES = {"zh": "zh-hans", "no": "nb"}


@dataclass(frozen=True, slots=True)
class Row:
    essay: SafeString
    source: SafeString


def rows(essay: str, source: str, moved: Passage) -> list[Row]:
    """`moved` is a passage within `source`. It has no pairs for one who may not read them."""
    ours = [(run.start, run.end) for run in moved.runs]
    theirs = [(run.source_start, run.source_end) for run in moved.runs]
    return [
        Row(
            _marked(essay, pair.start, pair.end, ours),
            _marked(source, pair.source_start, pair.source_end, theirs),
        )
        for pair in moved.pairs
    ]


def _marked(text: str, start: int, end: int, shared: list[Stretch]) -> SafeString:
    """With the shared words in bold."""
    inside = [(a - start, b - start) for a, b in shared if start <= a and b <= end]
    edges = [0, *chain.from_iterable(sorted(inside)), end - start]
    pieces = [text[start + a : start + b] for a, b in pairwise(edges)]
    marked = (
        format_html("<b>{}</b>", piece) if number % 2 else piece
        for number, piece in enumerate(pieces)
    )
    return format_html('<p dir="auto">{}</p>', format_html_join("", "{}", zip(marked)))


def languages(passage: Passage) -> str:
    if passage.kind != "translated":
        return ""
    essay, source = map(_name, passage.languages)
    return _("%(essay)s here, %(source)s in the source") % {"essay": essay, "source": source}


def _name(code: str) -> str:
    code = _DJANGO_CODES.get(code, code)
    return str(get_language_info(code)["name_translated"]) if code in LANG_INFO else code
