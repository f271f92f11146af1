"""Tells one reference entry from prose, by its own shape.

An entry is a row of fields: who, when, a title, and where to find it. Only the title reads like
a sentence. So an entry opens with names that no sentence carries on from, has a detail such as a
year or pages set off by punctuation, and ends where prose begins, as an annotation does.
"""

from enum import IntEnum
from typing import NamedTuple

import regex

from plagcheck.engine.scoring.citations import IN_BRACKETS
from plagcheck.engine.text.layout import word_count

LONGEST_ENTRY = 900  # characters; twenty authors and a long address
# Words of an entry that may read like prose. More spares long titles, and hides more of a copy.
LONGEST_TITLE_WORDS = 40
# A field of this many words, most of them in lower case, reads like prose.
FEWEST_PROSE_WORDS = 6
LONGEST_SCRAP_WORDS = 16


class Certainty(IntEnum):
    """What an entry adds to the evidence that its neighbours are a list of references."""

    POSSIBLE = 0
    LIKELY = 1
    SURE = 3


class Entry(NamedTuple):
    length: int
    certainty: Certainty


_YEAR = r"(?:(?:1[3-9]|20|25)\d\d[a-z]?|n\. ?d\.|o\. ?J\.|s\. ?[fd]\.|no date|in press)"
_PARTICLE = r"(?:(?:v[ao]n|de[lnr]?|d[aiou]s?|l[ae]|te[nr]|bin|ibn)\s|(?:al|el)-|d['’])"
_NAME = rf"{_PARTICLE}{{0,2}}\p{{Lu}}[\p{{L}}\p{{M}}'’-]{{1,30}}"
_FAMILY = rf"{_NAME}(?:\s{_NAME}){{0,2}}"
_INITIALS = r"\p{Lu}\.(?:[\s-]?\p{Lu}\.){0,3}"
_AND = r"(?:&|and|und|et|y|e|en|i|a|och|og|ja|ve|и|та)"
_OTHERS = (
    r"(?:,?\s(?:et\sal\.?|u\.\s?a\.|и\sдр\.|\(?(?:[Ee]ds?|Hrsg|Hg|dir|coord|Org)\.?\)?(?!\w)))"
)
_NOT_LOWER = r"(?=[^\p{Ll}\s])"


def _list_of(person: str, further: str = "") -> str:
    between = rf"(?:[,;]?\s{_AND}\s|\s?[,;/]\s?)"
    return rf"(?>{person}(?:{between}(?:{person}{further})){{0,25}}{_OTHERS}{{0,2}})"


_GIVEN = rf"{_NAME}(?:\s(?:{_NAME}|{_INITIALS})){{0,3}}"
_WITH_INITIALS = _list_of(rf"{_FAMILY},?\s{_INITIALS}")  # Lee, A. B. / Иванов И. И.
_WITH_LETTERS = _list_of(rf"{_NAME}(?:\s{_NAME})??,?\s\p{{Lu}}{{1,3}}(?!\w)")  # Lee AB, Ng C
_INITIALS_FIRST = _list_of(rf"{_INITIALS}\s{_FAMILY}")  # A. B. Lee
_INVERTED = _list_of(rf"{_FAMILY},\s{_GIVEN}", f"|{_GIVEN}")  # Lee, Ann, and Bo Ng
_DATED = rf"[.,]?\s?[(（]{_YEAR}[^()（）]{{0,25}}[)）]"
# Each is followed by the entry's next field, and never by the rest of a sentence.
_AUTHORS = regex.compile(
    "|".join(
        [
            rf"(?:{_WITH_INITIALS}|{_WITH_LETTERS}(?=[.,:]|\s\()|{_INITIALS_FIRST}(?=[.,:]))"
            rf"(?>{_DATED}|[.,]?\s{_YEAR}(?=[.,]))?+[.,:]?\s{_NOT_LOWER}",
            rf"{_INVERTED}(?:{_DATED}[.:,]?|[.:]|(?<=\.))\s(?:{_YEAR}\.\s)?{_NOT_LOWER}",
            # Town Council. (2019). Also names in a script without capitals.
            rf"(?:[\p{{Lu}}\p{{Lo}}][^\s.()（）]{{0,40}})(?:\.?\s[^\s()（）]{{1,30}}){{0,8}}?{_DATED}"
            r"(?:[.:．。]\s?(?=[^\p{Ll}\s])|,?\s?(?=[‘'\"“«„「『《])|\s(?=\p{Lu}\p{Ll}*\s))",
        ]
    )
)
# Names, or a title in their place, and then another field.
_FIELD = regex.compile(
    r"(?:[\p{Lu}\p{Lo}][^\s,.:;，．。、،]{0,40}"
    r"(?:\s(?:[^\p{Ll}\s][^\s,.:;،]{0,30}|\p{Ll}{1,3}(?=\s))){0,9}"
    rf"(?:[,.:،]\s|[，．。、.]|\s\(|\s[-–—|]\s)(?:{_NOT_LOWER}|(?=eds?\.|et al|op\.|supra|n\s))"
    r"|\p{Lo}[\p{Lo}\p{Lm}・ ]{1,30}(?:[(（]\d{4}[)）])?(?=[「『《])"  # 山田太郎『
    # A body's name may have words in lower case.
    r"|\p{Lu}\p{L}+(?:\s\p{L}+){1,8}\s\((?:Hrsg|Hg|[Ee]ds?|dir|Org)\.?\)[.,:]?\s"
    r"|\p{Lu}\p{L}+\s\p{Ll}+\.\s(?=[\"“])"
    r"|(?=[‘'\"“«„「『《])|[-—_]{3}[.,]\s)"
)
_LEAD = regex.compile(
    r"(?:(?:\[\d{1,4}\]|\(?\d{1,4}[.)]|\d{1,4}(?=\s|\p{Lu})|[-*•‣◦▪–^¹²³⁴⁵⁶⁷⁸⁹⁰]{1,2}(?!-))\s*)?"
    r"(?i:(?:see(?:,? e\.g\.,| also| generally)?|cf\.?|vgl\.|siehe|voir|véase|см\.|quoted in):?\s)?"
)
_ADDRESS = (
    r"https?://|www\.|\bdoi\b|\bDOI\b|\bISBN\b|\barXiv:|\.(?<=\w\.)(?:com|org|edu|gov|net|co\.uk)\b"
)
_PAGES = r"\b(?:pp?|S|[Сс]|ss?|str|pág|hlm|[Vv]ol|no|Bd)\.\s?\d|\bص\.?\s?\d|№"
_IMPRINT = (
    rf"\((?:[^()]{{0,60}}[\w.]:\s[^()]{{1,80}}|[^()]{{0,40}}edn?\.?,[^()]{{1,60}})\s{_YEAR}\)"
)
# Seldom in prose, once its citations are taken out.
_LOCATOR = regex.compile(
    rf"{_IMPRINT}|\d\s?[(（]\d{{1,4}}(?:[-–/]\d{{1,3}})?[)）][,:：;]|\[[JMDNCRP]\]|\[EB/OL\]|\s//\s?\w"
    rf"|{_YEAR}\s?[;:]\s?\d|[(\[]{_YEAR}[)\]][:,]?\s\d"
)
_PLACE = r"\p{Lu}[\p{L}./-]{1,20}(?:\s(?:am|im|a\.|an der|upon|de)(?=\s\p{Lu}))?"
_DETAIL = regex.compile(
    rf"{_ADDRESS}|{_PAGES}|{_LOCATOR.pattern}|\b(?:Print|Web)\."
    rf"|(?:^|[,.;:(（，、،–—]\s?)(?:\d{{1,2}}\.?\s)?(?:{_PLACE}\s){{0,4}}{_YEAR}"
    r"(?=\s?[.;)）。．年]|,\s[^\p{Ll}]|[，،]|$)"
    r"|[,)，:]\s?\d{1,5}(?:\s?[-–]\s?\d{1,5})?f{0,2}[.。]?$"
)
_SHORT_FORM = regex.compile(r"(?i)(?:ibid(?:em)?|id(?:em)?|ebd|ebenda|op\.\s?cit|там же)\b.{0,30}$")
_PARTY = r"[\p{Lu}(][^\s]{0,30}(?:\s(?:[^\p{Ll}\s]\S{0,30}|\p{Ll}{1,5}(?=\s))){0,14}"
_TITLED = (
    r"\p{Lu}\S{0,30}(?:\s(?:[^\p{Ll}\s]\S{0,30}|of|and|the|for|on|in|at|to|from|etc\.?)){0,20}?"
)
# What follows a case or a statute is more of its reference, and no sentence.
_REST = r"(?:[,;]?\s(?:[^\p{Ll}\s]\S{0,30}|\p{Ll}{1,5}\.?(?=\s[\d(\[])|and|of|v\.?)){0,24}"
_REST += r"(?:\s\(\p{Ll}+ing\s[^()]{1,120}\))?[.;]?$"  # (holding that ...)
_LAW = regex.compile(
    rf"(?:(?:{_PARTY}\sv\.?\s{_PARTY}|(?:In\sre|Re|Ex\sparte)\s{_PARTY}),?\s[(\[]?\d\S{{0,12}}"
    rf"|{_TITLED}\s(?:Act|Regulations?|Order|Rules|Code|Convention|Treaty|Bill)(?:\sof|,)?\s\(?\d\S{{0,12}}"
    r"|\d{0,3}\s?(?:U\.S\.C|C\.F\.R|U\.S\. Const|Pub\. L|BVerfGE?|BGHZ?|Cass|§§?)\.?,?"
    rf"){_REST}"
    r"|(?=.{0,60}(?:Convention|Treaty|Charter|Covenant|Declaration))\p{Lu}"
    r"(?:[^\s.]*\s(?=[^\p{Ll}]|\p{Ll}{1,3}\s|amended)){2,30}[Aa]rt(?:icle)?s?\.?\s\d\S{0,8}$"
    r"|(?:(?:Council|Commission)\s)?(?:Directive|Regulation|Decision|Case|Joined\sCases|Loi|Ley|Lei)"
    r"\s(?:\(E[A-Z]{1,2}\)\s)?(?:[Nn][o°º]\.?\s)?(?:[CT]-)?\d{1,4}[/.-]\d{1,4}[^.]{0,300}\d\)?\.?$"
)
_NARRATIVE = regex.compile(
    rf"[^()]{{1,60}}\({_YEAR}[^()]{{0,25}}\),?\s\p{{Ll}}"
)  # Lee (2019) found
_FIELD_END = regex.compile(
    r"(?<=\.[\"”’»']?|//\S{1,300})(?<!\b(?:\p{L}|pp|[Ee]ds?|[Vv]ol|[Nn]o|St|Dr|Mr|vs)\.)\s+|(?<=[。．])"
)
_HAS_DETAIL = regex.compile(rf"\d|{_ADDRESS}|{_YEAR}|\b(?:Print|Web)\.")
_LOOSE_DETAIL = regex.compile(rf"{_ADDRESS}|(?<!\d){_YEAR}(?!\d)|\bpages?\s\d")
_LINK = regex.compile(r"(?:https?://|www\.)\S+")
_LETTERS = regex.compile(r"\p{L}[\p{L}\p{M}'’]{3,}")
_FOREIGN_DIGIT = regex.compile(r"[٠-٩۰-۹०-९০-৯๐-๙０-９]")
_CAPITAL_WORD = regex.compile(r"\p{Lu}")


def entry_at(text: str) -> Entry | None:
    """The entry that `text` begins with, if it does."""
    whole, text = len(text) <= LONGEST_ENTRY, text[:LONGEST_ENTRY]
    text = _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), text)
    lead = _LEAD.match(text)
    start = lead.end() if lead else 0
    if _SHORT_FORM.match(text, start):
        return Entry(len(text), Certainty.LIKELY)
    if not _HAS_DETAIL.search(text) or _NARRATIVE.match(text, start):
        return None
    if whole and _LAW.match(text, start):
        return Entry(len(text), Certainty.LIKELY)
    authors = _AUTHORS.match(text, start)
    if opening := authors or _FIELD.match(text, start):
        end = _end_of_fields(text, opening.end())
        fields = _without_citations(text[start:end])
        if (authors and _LOOSE_DETAIL.search(authors[0])) or _DETAIL.search(fields):
            sure = authors or _LOCATOR.search(fields)
            return Entry(end, Certainty.SURE if sure else Certainty.LIKELY)
    return _scrap(text) if whole else None


def reads_like_prose(text: str) -> bool:
    text = _LINK.sub("", text)
    if word_count(text) < FEWEST_PROSE_WORDS:
        return False
    words = _LETTERS.findall(text)
    capitals = sum(bool(_CAPITAL_WORD.match(word)) for word in words)
    return 2 * capitals <= len(words) > 1 or word_count(text) > LONGEST_TITLE_WORDS


def _end_of_fields(text: str, start: int) -> int:
    """Past the title and whatever says where to find it, but before any prose that follows."""
    end, title_words, located = start, 0, False
    cuts = [(found.start(), found.end()) for found in _FIELD_END.finditer(text, start)]
    for number, (last, following) in enumerate([*cuts, (len(text), len(text))]):
        field = text[start:last]
        detailed = bool(_DETAIL.search(_without_citations(field)))
        wordy = reads_like_prose(field)
        title_words += word_count(_LINK.sub("", field)) if wordy else 0
        # A PDF or a paste may have run two entries together.
        if title_words > LONGEST_TITLE_WORDS or (located and _AUTHORS.match(text, start)):
            break
        if located and not detailed and (wordy or _is_sentence(field)):
            break
        if number == 0 or detailed or not (wordy or _is_sentence(field)):
            end = last
            located = located or detailed or number > 0
        start = following
    return end


def _is_sentence(field: str) -> bool:
    """A publisher or a medium has few words in lower case, however short it is."""
    words = _LETTERS.findall(_LINK.sub("", field))
    return sum(word[0].islower() for word in words) > max(2, len(words) / 2)


def _without_citations(text: str) -> str:
    """An author and a year in brackets stand in prose. An imprint in brackets does not."""

    def kept(found: regex.Match[str]) -> str:
        closes = len(text) - found.end() <= len(" 123-145") and not text.endswith(").")
        return found[0] if closes or _LOCATOR.search(found[0]) else ""

    return IN_BRACKETS.sub(kept, text)


def _scrap(text: str) -> Entry | None:
    """A source as a pupil notes it: an address, or a few words with a year."""
    words = _LINK.sub("", text)
    if word_count(words) > LONGEST_SCRAP_WORDS or not _LOOSE_DETAIL.search(text):
        return None
    if words.rstrip().endswith(".") and reads_like_prose(words) and not _DETAIL.search(words):
        return None
    return Entry(len(text), Certainty.POSSIBLE if words == text else Certainty.LIKELY)
