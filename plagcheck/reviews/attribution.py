"""A reviewer's changes to who wrote a paper, each with its audit line.

Under blind marking, giving a paper a name would reveal whose code is whose. So all that can be
done to such a paper is to say whether it has the same author as another in its assignment.
"""

from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Author, Submission
from plagcheck.reports import authors, same_author, writing
from plagcheck.reviews import audit
from plagcheck.reviews.actions import Invalid
from plagcheck.reviews.models import Action, ReportLink


def changeable(viewer: Viewer) -> QuerySet[Author]:
    return Author.objects.filter(course__in=viewer.managed_courses(), merged_into=None)


def named_papers(author: Author) -> QuerySet[Submission]:
    return author.submissions.filter(assignment__blind=False)


@transaction.atomic
def rename(viewer: Viewer, author: Author, name: str) -> None:
    if name != author.name:
        authors.rename(author, name)
        _record(viewer, named_papers(author), "renamed")


@transaction.atomic
def confirm(viewer: Viewer, author: Author) -> None:
    if author.guessed:
        authors.confirm(author)
        _record(viewer, named_papers(author), "confirmed")


@transaction.atomic
def merge(viewer: Viewer, kept: Author, other: Author) -> Author:
    if kept == other or kept.course_id != other.course_id:
        raise Invalid(_("Choose another author of this course."))
    blind = Submission.objects.filter(author__in=[kept, other], assignment__blind=True)
    before = set(blind.values_list("id", "author"))
    author = authors.merge(kept, other)
    if set(blind.values_list("id", "author")) != before:
        raise _blind()
    _record(viewer, named_papers(author), "merged")
    return author


@transaction.atomic
def reassign(viewer: Viewer, papers: Sequence[Submission], author: Author) -> None:
    _check(papers, author)
    moved = [paper for paper in papers if paper.author_id != author.id]
    _record(viewer, moved, "reassigned")
    _end_authors_links(moved)
    authors.reassign(papers, author)


@transaction.atomic
def split(viewer: Viewer, papers: Sequence[Submission], name: str = "") -> Author:
    """The papers are one author's."""
    _check(papers, papers[0].author)
    _record(viewer, papers, "split")
    _end_authors_links(papers)
    return authors.split(papers, name)


def questions(viewer: Viewer, paper: Submission) -> list[Submission]:
    """The papers of which the viewer is asked whether they have this one's author."""
    if not changeable(viewer).filter(id=paper.author_id).exists():
        return []
    others = viewer.reviewable_submissions().filter(
        document__in=same_author.doubtful_sources(paper),
        assignment__course=paper.assignment.course_id,
    )
    return [
        other
        for other in others.select_related("assignment", "author").order_by("created_at")
        if other.assignment_id == paper.assignment_id
        or not (other.assignment.blind or paper.assignment.blind)
    ]


@transaction.atomic
def answer(viewer: Viewer, paper: Submission, other: Submission, same: bool) -> None:
    """Both reports are current when this returns."""
    if other not in questions(viewer, paper):
        raise Http404
    authors.answer(paper, other, same)
    _record(viewer, [paper, other], "merged" if same else "distinct")
    for each in sorted((paper, other), key=lambda each: each.id):
        if hasattr(each, "report"):
            writing.rescore(each)


def _check(papers: Iterable[Submission], author: Author) -> None:
    for paper in papers:
        if paper.assignment.course_id != author.course_id:
            raise Invalid(_("Choose another author of this course."))
        if paper.assignment.blind:
            raise _blind()


def _end_authors_links(papers: Iterable[Submission]) -> None:
    """A program or an LMS gave them to the former author."""
    ReportLink.objects.filter(submission__in=papers, sight__lt=Sight.REVIEW).delete()


def _blind() -> Invalid:
    return Invalid(_("This would reveal who wrote a paper. Turn blind marking off first."))


def _record(viewer: Viewer, papers: Iterable[Submission], change: str) -> None:
    for paper in papers:
        audit.record(viewer, Action.ATTRIBUTED, paper, change=change)
