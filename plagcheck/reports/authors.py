"""Correcting who wrote what, on a teacher's word. Versions and reports follow."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from plagcheck.corpus.models import Status
from plagcheck.corpus.originals import printable
from plagcheck.courses import enrolment
from plagcheck.courses.members import MembershipError
from plagcheck.courses.models import Author, Submission
from plagcheck.reports import authorship, removal
from plagcheck.reports.tasks import REFRESH


@transaction.atomic
def rename(author: Author, name: str) -> None:
    author.name = printable(name, 200)
    author.save(update_fields=["name"])
    enrolment.vouch_for(author)
    _refresh([author])


@transaction.atomic
def confirm(author: Author) -> None:
    """All papers under this name are one student's."""
    author.guessed = False
    author.save(update_fields=["guessed"])
    _refresh([author])


@transaction.atomic
def merge(kept: Author, other: Author) -> Author:
    """Make two authors one, which is returned. The one with the firmer identity remains."""
    if kept != other:
        kept, other = sorted(
            _hold([kept, other]), key=lambda each: (_looseness(each), each != kept)
        )
        if other.users.exists():
            raise MembershipError(
                _(
                    "Both authors have accounts, and each would see the other's work. "
                    "Give the papers to one of them, or to a group."
                )
            )
        other.submissions.filter(origin="").update(origin=other.key)
        _move(list(other.submissions.all()), kept)
        kept.distinct_from.add(*other.distinct_from.exclude(id=kept.id))
        other.distinct_from.clear()
        kept.shared_a_member.add(*other.shared_a_member.exclude(id=kept.id))
        Author.objects.filter(Q(id=other.id) | Q(merged_into=other)).update(merged_into=kept)
        if other.guessed:  # nothing can come under its key again
            other.delete()
    confirm(kept)
    return kept


@transaction.atomic
def reassign(papers: Sequence[Submission], author: Author) -> None:
    """Give papers to an author of their course. Their former authors no longer see them."""
    former = [each for each in _hold([author, *(p.author for p in papers)]) if each != author]
    enrolment.vouch_for(author)
    _move([paper for paper in papers if paper.author_id != author.id], author)
    _refresh([author, *former])
    for each in former:
        renumber(each)
        if enrolment.is_named_by_upload(each):
            removal.forget_author(each.id)


@transaction.atomic
def split(papers: Sequence[Submission], name: str = "") -> Author:
    """Take some of one author's papers away, to a new author or one that was merged in error."""
    former = papers[0].author
    author = former.aliases.filter(key__in=[paper.origin for paper in papers]).first()
    if author:
        author.merged_into, author.name = None, printable(name, 200) or author.name
        author.save(update_fields=["merged_into", "name"])
    else:
        author = enrolment.new_author(former.course, name or former.name)
    author.distinct_from.add(former)
    reassign(papers, author)
    return author


@transaction.atomic
def answer(paper: Submission, other: Submission, same: bool) -> None:
    """Settle whether two papers that match have one author. If so, they are versions of one."""
    if same:
        author = merge(_apart(other), _apart(paper))
        if paper.assignment_id == other.assignment_id:
            _make_versions(author, [paper.id, other.id])
    elif paper.author_id == other.author_id:
        split([paper])
    else:
        paper.author.distinct_from.add(other.author)
        _refresh([paper.author, other.author])


def _apart(paper: Submission) -> Author:
    """Its author, without the other papers that only a guess has put under the same name."""
    paper.refresh_from_db(fields=["author"])
    if paper.author.guessed and paper.author.submissions.count() > 1:
        former = paper.author
        author = split([paper])
        author.distinct_from.remove(former)
        return author
    return paper.author


def _hold(authors: Iterable[Author]) -> list[Author]:
    """Fresh copies. Papers that arrive for them wait until the transaction ends."""
    ids = {author.id for author in authors}
    locking = Author.objects.select_for_update(no_key=True).order_by("id")
    held = list(locking.filter(id__in=ids, merged_into=None))
    if len(held) < len(ids):
        raise MembershipError(_("Someone has just changed these authors. Look at them again."))
    return held


def _looseness(author: Author) -> tuple[bool, ...]:
    return not author.users.exists(), enrolment.is_named_by_upload(author), author.guessed


def _move(papers: Collection[Submission], author: Author) -> None:
    """A paper becomes a version only of a file with its name. Beside any other, both stay."""
    series = defaultdict(list)
    for paper in papers:
        series[paper.assignment_id, paper.author_id, paper.part].append(paper)
    filled: defaultdict[UUID, set[str]] = defaultdict(set)
    for versions in sorted(series.values(), key=lambda versions: versions[0].part):
        last = max(versions, key=lambda paper: paper.created_at)
        part = _part_under(author, last, filled[last.assignment_id])
        filled[last.assignment_id].add(part)
        moved = Submission.objects.filter(id__in=[paper.id for paper in versions])
        moved.update(author=author, part=part)
    renumber(author)


def _part_under(author: Author, paper: Submission, filled: Collection[str]) -> str:
    """`filled` are the parts of the files that come along with it, and must stay beside it."""
    theirs = author.submissions.filter(assignment=paper.assignment_id).order_by("-created_at")
    files, name = list(theirs.values_list("part", "document__filename")), paper.document.filename
    if namesakes := [part for part, filename in files if filename == name and part not in filled]:
        return paper.part if paper.part in namesakes else namesakes[0]
    used = {part for part, _filename in files}
    return next((part for part in (paper.part, name) if part not in used), str(paper.id))


def _make_versions(author: Author, ids: list[UUID]) -> None:
    first, second = author.submissions.filter(id__in=ids).order_by("part")
    author.submissions.filter(assignment=first.assignment_id, part=second.part).update(
        part=first.part
    )
    renumber(author)


def renumber(author: Author) -> None:
    """Files that were sent together are one version."""
    times: dict[tuple[UUID, str], set[datetime]] = defaultdict(set)
    for paper in author.submissions.order_by("created_at"):
        so_far = times[paper.assignment_id, paper.part]
        so_far.add(paper.created_at)
        if paper.version != len(so_far):
            author.submissions.filter(id=paper.id).update(version=len(so_far))


def _refresh(authors: Collection[Author]) -> None:
    """Their people's reports, and those that name one of their papers."""
    papers = Submission.objects.exclude(status=Status.FAILED).values_list("id", flat=True)
    stale = {*papers.filter(matches__source__submission__author__in=authors)}
    for author in authors:
        stale.update(authorship.concerned(author, author.users.all()))
    REFRESH.enqueue(stale)
