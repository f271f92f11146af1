"""Where a text mentions an author: to hide them under blind marking, or to see a citation."""

import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

import regex

from plagcheck.courses import enrolment
from plagcheck.courses.models import Author

MASK = "█"
SHORTEST_ID = 5  # characters: a shorter student number may as well be a year or a page

_WORD = regex.compile(r"[\p{L}\p{M}]{2,}")
_BETWEEN_NAMES = regex.compile(r"(?![.!?]\s)[^\p{L}]{1,3}")
_SENTENCE_END = regex.compile(r"[.!?]\s+\Z")
_UNSPACED = regex.compile(r"[\p{Han}\p{Hangul}\p{Hiragana}\p{Katakana}\p{Thai} ]{2,}")


def names_of(author: Author) -> list[str]:
    """Of people. A group's own name, such as "Team History", would be found everywhere."""
    names = [user.name for user in author.users.all()]
    return names if author.key.startswith(enrolment.GROUP_PREFIX) else [author.name, *names]


def masked(text: str, authors: Iterable[Author]) -> str:
    """Without their names, addresses and student numbers. Every offset stays as it is."""
    hidden = [place for author in authors for place in _all_places(text, author)]
    if not hidden:
        return text
    letters = list(text)
    for start, end in hidden:
        letters[start:end] = MASK * (end - start)
    return "".join(letters)


def places(text: str, names: Iterable[str]) -> Iterator[tuple[int, int]]:
    """A whole name in any order and case, and a part of one where it is written as a name."""
    fold = cache(folded)
    words = [(found.span(), found[0], fold(found[0])) for found in _WORD.finditer(text)]
    ordinary = {plain for _, word, plain in words if word.islower()}
    for name in filter(None, names):
        if _UNSPACED.fullmatch(name):
            yield from _literal(text, " ?".join(name.replace(" ", "")))
        parts = [fold(part) for part in _WORD.findall(name)]
        joined = {"".join(parts), "".join(reversed(parts))} if len(parts) > 1 else set()
        hits = [word for word in words if word[2] in parts or word[2] in joined]
        for number, ((start, end), word, plain) in enumerate(hits):
            beside_another = any(
                other != plain and _BETWEEN_NAMES.fullmatch(text[min(end, to) : max(start, since)])
                for (since, to), _, other in hits[max(number - 1, 0) : number + 2]
            )
            # "Will it last?" names nobody.
            opens = plain in ordinary and _SENTENCE_END.search(text[max(start - 4, 0) : start])
            if beside_another or plain in joined or not (word[0].islower() or opens):
                yield start, end


def _all_places(text: str, author: Author) -> Iterator[tuple[int, int]]:
    yield from places(text, names_of(author))
    ids = {id for user in author.users.all() for id in (user.email, user.username)}
    for id in {author.key, author.name, *ids}:
        if len(id) >= SHORTEST_ID and not id.isalpha():
            yield from _literal(text, rf"(?i)(?<!\w){regex.escape(id)}(?!\w)")


def _literal(text: str, pattern: str) -> Iterator[tuple[int, int]]:
    return (found.span() for found in regex.finditer(pattern, text))


def folded(word: str) -> str:
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFKD", word.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
