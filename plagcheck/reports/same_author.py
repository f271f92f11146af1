"""Warns where a source that a teacher uploaded may be the author's own paper.

Such a copy has no account behind it, so it is scored like anyone else's. A name is too weak a
reason to stop scoring it, since a wrong guess would hide a copy: the reviewer decides.
"""

import re
import unicodedata
from typing import Any

from django.db.models import F, Q

from plagcheck.courses.models import Submission

# Percent of the essay that the source must match. Lower also catches early drafts, and lets a
# passing match with a named file hint at the author under blind marking.
MIN_SCORE = 30
NOTICE = {
    "code": "possibly_own_paper",
    "message": "A source may be the author's own paper: a teacher uploaded one of the two, and "
    "they have the same author's name or are the same file. If it is, a reviewer can exclude it.",
}
_WORD = re.compile(r"[^\W_]+")


def notices(essay: Submission, score: float) -> list[dict[str, Any]]:
    if score < MIN_SCORE:
        return []
    course = "source__submission__assignment__course"
    # Other courses are left out: their authors' names are not this reviewer's to learn.
    near = Q(**{course: essay.assignment.course_id}) | Q(**{f"{course}__personal": True})
    sources = essay.matches.filter(near | Q(source__submission=None), score__gte=MIN_SCORE).values(
        title=F("source__title"),
        sha256=F("source__sha256"),
        name=F("source__submission__author__name"),
        collected=F("source__submission__collected"),
    )
    for source in sources:
        in_library = source["collected"] is None
        uploaded = in_library or source["collected"]
        if uploaded != essay.collected and source["sha256"] == essay.document.sha256:
            return [NOTICE]
        if uploaded or essay.collected:
            name, other = (
                _words(essay.author.name),
                _words(source["title" if in_library else "name"]),
            )
            if _stands_in(name, other) or _stands_in(other, name):
                return [NOTICE]
    return []


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return _WORD.findall("".join(letter for letter in letters if not unicodedata.combining(letter)))


def _stands_in(name: list[str], label: list[str]) -> bool:
    """With the family name first or last, spaced or not. One word alone must be the whole label."""
    if len(name) < 2:
        return bool(name) and name == label
    spellings = {"".join(name[n:] + name[:n]) for n in range(len(name))}
    stretches = (label[n : n + size] for n in range(len(label)) for size in {1, len(name)})
    return any("".join(stretch) in spellings for stretch in stretches)
