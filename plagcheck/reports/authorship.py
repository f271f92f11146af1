"""Which papers are an author's own."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from uuid import UUID

from django.db.models import Q

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Status
from plagcheck.courses.models import Author, Submission


def own_documents(submission: Submission) -> set[int]:
    """The author's work in this course, alone or in a group, and their quick checks.

    Handing in one's own work for a second course is a match that teachers want to see. A quick
    check is not handed in, so for it all of the author's work is their own.
    """
    return own_documents_of([submission])[0]


def concerned(author: Author, people: Iterable[User]) -> set[UUID]:
    """The submissions whose own documents depend on what the author, and these people, wrote.

    Also those that name none of these yet: a check that is under way may be about to.
    """
    near = Q(course=author.course_id) | Q(course__personal=True)
    tied = Q(users__in=people) | Q(shared_a_member=author)
    others = Author.objects.filter(near, tied).values_list("id", flat=True)
    papers = Submission.objects.filter(author__in=[author.id, *others])
    return set(papers.exclude(status=Status.FAILED).values_list("id", flat=True))


def own_documents_of(submissions: Sequence[Submission]) -> list[set[int]]:
    certain = {paper.author_id for paper in submissions if not paper.author.guessed}
    same_people: defaultdict[UUID, list[tuple[UUID, UUID, bool]]] = defaultdict(list)
    present, past = (
        Author.objects.filter(**{f"{tie}__in": certain}).values_list(
            tie, "id", "course", "course__personal"
        )
        for tie in ("users__authorships", "shared_a_member")
    )
    for author, other, course, personal in present.union(past, all=True):
        same_people[author].append((other, course, personal))

    def authors_of(paper: Submission) -> set[UUID]:
        known = same_people[paper.author_id]
        is_quick = any(personal for id, _, personal in known if id == paper.author_id)
        here = paper.assignment.course_id
        return {paper.author_id} | {
            id for id, course, personal in known if is_quick or personal or course == here
        }

    authors = [authors_of(paper) if paper.author_id in certain else set() for paper in submissions]
    written = defaultdict(list)
    papers = Submission.objects.filter(author__in=set().union(*authors))
    for author, document in papers.values_list("author", "document"):
        written[author].append(document)
    return [
        {paper.document_id}.union(*(written[author] for author in some))
        for paper, some in zip(submissions, authors, strict=True)
    ]
