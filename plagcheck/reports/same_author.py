"""Warns where a source that a teacher uploaded may be the author's own paper.

Such a copy has no account behind it, so it is scored like anyone else's. A name is too weak a
reason to stop scoring it, since a wrong guess would hide a copy: the reviewer decides.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from plagcheck.corpus.models import LIBRARY, Document
from plagcheck.courses import enrolment, mentions
from plagcheck.courses.models import Author, Course, Submission
from plagcheck.english import gettext_noop
from plagcheck.reports.models import Match

# Percent of the essay that the source must match. Lower also catches early drafts, and lets a
# passing match with a named file hint at the author under blind marking.
MIN_SCORE = 30
NOTICE = {
    "code": "possibly_own_paper",
    "message": gettext_noop(
        "A source may be the author's own paper: a teacher uploaded one of the two, and "
        "they have the same name or are the same file. It is scored until a reviewer says so."
    ),
}
_WORD = re.compile(r"[^\W_]+")


def notices(essay: Submission, matches: Iterable[Match]) -> list[dict[str, Any]]:
    """`matches` have their new scores, which may not be saved yet."""
    return [NOTICE] if _doubtful(essay, matches) else []


def doubtful_sources(essay: Submission) -> list[int]:
    """The ids of the scored sources that may well be by the essay's author."""
    return _doubtful(essay, essay.matches.only("submission", "source", "score"))


def _doubtful(essay: Submission, matches: Iterable[Match]) -> list[int]:
    if not (strong := [match.source_id for match in matches if match.score >= MIN_SCORE]):
        return []
    course = "submission__assignment__course"
    # Other courses are left out: their authors' names are not this reviewer's to learn.
    near = Q(**{course: essay.assignment.course_id}) | Q(**{f"{course}__personal": True})
    sources = (
        Document.objects.filter(near | Q(scope=LIBRARY), id__in=strong)
        .exclude(submission__author__distinct_from=essay.author_id)
        .select_related("submission__author")
        .defer("text")
    )
    return [source.id for source in sources if _may_be_own(essay, source)]


def namesakes(course: Course) -> list[list[Author]]:
    """Authors who are probably one student: one full name, and no assignment in common."""
    by_name = defaultdict(list)
    for author in course.authors.filter(merged_into=None).order_by("name", "id"):
        words = _words(author.name)
        if len(words) > 1 and all(word.isalpha() for word in words):
            by_name[*sorted(words)].append(author)
    return [authors for authors in by_name.values() if len(authors) > 1 and _may_be_one(authors)]


def _may_be_one(authors: list[Author]) -> bool:
    papers = Submission.objects.filter(author__in=authors).values_list("assignment", "author")
    handed_in = set(papers)
    return (
        sum(not enrolment.is_named_by_upload(author) for author in authors) < 2
        and not any(author.guessed and author.submissions.count() > 1 for author in authors)
        and len(dict(handed_in)) == len(handed_in)
        and not Author.objects.filter(id__in=[a.id for a in authors], distinct_from__in=authors)
    )


def _may_be_own(essay: Submission, source: Document) -> bool:
    paper: Submission | None = getattr(source, "submission", None)
    if not (paper is None or _has_no_id(essay) or _has_no_id(paper)):
        return False
    if paper and essay.collected and paper.created_at == essay.created_at:
        return False  # two files of one upload are two students'
    uploaded = paper is None or paper.collected
    if uploaded != essay.collected and source.sha256 == essay.document.sha256:
        return True
    ours, theirs = _labels(essay), _labels(paper) if paper else [_words(source.title)]
    return any(_stands_in(ours[0], label) for label in theirs) or any(
        _stands_in(theirs[0], label) for label in ours
    )


def _has_no_id(paper: Submission) -> bool:
    quick_check = paper.collected and paper.assignment.course.personal
    return quick_check or enrolment.is_named_by_upload(paper.author)


def _labels(paper: Submission) -> list[list[str]]:
    """The author's name and, if that is a guess, the file's name, in which the true one may be."""
    names = [paper.author.name, *([paper.document.filename] if paper.author.guessed else [])]
    return [_words(name) for name in names]


def _words(name: str) -> list[str]:
    return _WORD.findall(mentions.folded(name))


def _stands_in(name: list[str], label: list[str]) -> bool:
    """With the family name first or last, spaced or not. One word alone must be the whole label."""
    if len(name) < 2:
        return bool(name) and name == label
    spellings = {"".join(name[n:] + name[:n]) for n in range(len(name))}
    stretches = (label[n : n + size] for n in range(len(label)) for size in {1, len(name)})
    return any("".join(stretch) in spellings for stretch in stretches)
