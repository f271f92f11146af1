"""The list of references: a heading, and the entries under it.

A heading alone is not enough, or typing "References" would hide the rest of an essay.
"""

import re
from collections.abc import Iterator

from plagcheck.engine.passages import Region

_HEADINGS = (
    "references?(?: list| cited)?|list of (?:references|sources)|(?:select(?:ed)? )?bibliography"
    "|works? (?:cited|consulted)|literature(?: cited)?|sources(?: cited| used)?|citations"
    "|literatur(?:verzeichnis)?|quellen(?:verzeichnis|angaben)?|bibliogra(?:f|ph)i[ae]|bibliografía"
    "|références(?: bibliographiques)?|refer[eê]ncias(?: bibliográficas)?|obras citadas|fuentes"
    "|riferimenti(?: bibliografici)?|bronnen(?:lijst)?|literatuur(?:lijst)?|literatura|referințe"
    "|källor|källförteckning|referenser|kilder|litteraturliste|lähteet|kaynak(?:ça|lar)"
    "|список (?:использованн\\w+ )?(?:литературы|источников)|литература|библиография"
    "|βιβλιογραφ[ίι]α|πηγ[έε]ς|(?:قائمة )?(?:المراجع|المصادر)(?: والمراجع)?|منابع|ביבליוגרפיה"
    "|संदर्भ(?: सूची)?|บรรณานุกรม|เอกสารอ้างอิง|tài liệu tham khảo|daftar pustaka"
    "|参考文献|參考文獻|参考资料|引用文献|참고 ?문헌"
)
_HEADING = re.compile(
    rf"^[ \t#*]{{0,8}}(?:[\dIVX]{{1,3}}[.)]? )?(?:{_HEADINGS})[ \t:：.*]{{0,8}}$",
    re.IGNORECASE | re.MULTILINE,
)
_LINE = re.compile(r"\S[^\n]*")
_DETAIL = re.compile(
    r"(?<!\d)(?:1[4-9]|20|25)\d\d(?!\d)|https?://|www\.|\bdoi\b|\bisbn\b|\bn\.d\.|\bpp?\. ?\d"
    r"|\.(?:com|org|edu|gov)\b|\b(?:Print|Web)\.",
    re.IGNORECASE,
)
_PUNCTUATION = re.compile(r"[.,:;()\[\]/。，、：（）،]")

# An entry is short, has a year or an address, and is cut up by punctuation as prose is not.
LONGEST_ENTRY = 600
MOST_CHARACTERS_PER_MARK = 30
# Text that may stand between two entries: wrapped lines, and entries with no year.
LONGEST_BETWEEN = 300


def bibliographies(text: str) -> Iterator[Region]:
    reached = 0
    for heading in _HEADING.finditer(text):
        if heading.start() >= reached:
            end = _end_of_entries(text, heading.end())
            if end > heading.end():
                reached = end
                yield Region(heading.start(), end, "bibliography")


def _end_of_entries(text: str, start: int) -> int:
    end = start
    for line in _LINE.finditer(text, start):
        if line.start() - end > LONGEST_BETWEEN:
            break
        if _is_entry(line[0]):
            end = line.end()
    return end


def _is_entry(line: str) -> bool:
    return (
        len(line) <= LONGEST_ENTRY
        and bool(_DETAIL.search(line))
        and len(line) <= MOST_CHARACTERS_PER_MARK * len(_PUNCTUATION.findall(line))
    )
