"""Creating courses, and the authors within them."""

import uuid
from collections.abc import Collection, Iterable, Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Lower

from plagcheck.accounts.models import User
from plagcheck.corpus.originals import printable
from plagcheck.courses.models import Assignment, Author, Course, Membership, Role

QUICK_CHECKS = "Quick checks"
OWN_PREFIX = "user:"
GROUP_PREFIX = "group:"
UPLOAD_PREFIX = "name:"


@transaction.atomic
def create_course(owner: User, name: str, external_id: str = "") -> Course:
    course = Course.objects.create(name=name, owner=owner, external_id=external_id)
    Membership.objects.create(course=course, user=owner, role=Role.TEACHER)
    return course


@transaction.atomic
def quick_checks(user: User) -> Assignment:
    """Where a file goes that someone checks without a course."""
    course, _ = Course.objects.get_or_create(
        owner=user, personal=True, defaults={"name": QUICK_CHECKS}
    )
    staff = user.on_staff
    role = Role.TEACHER if staff else Role.STUDENT
    # Also locks the row, so that two first uploads make one assignment.
    course.memberships.update_or_create(user=user, defaults={"role": role})
    # A student's draft is never a source: it would match the paper that they hand in.
    settings = {"store_papers": staff}
    return course.assignments.update_or_create(name=QUICK_CHECKS, defaults=settings)[0]


@transaction.atomic(savepoint=False)
def author_named(course: Course, key: str, name: str = "", users: Collection[User] = ()) -> Author:
    """Held until the caller's transaction ends, so that deleting their last paper must wait."""
    author, _ = Author.objects.select_for_update(no_key=True).get_or_create(
        course=course, key=printable(key), defaults={"name": printable(name, 200)}
    )
    if author.merged_into_id:
        author = hold(author)
    vouch_for(author)
    if users:  # adding nobody would still cost a transaction
        author.users.add(*users)
    return author


def authors_named(course: Course, names: Mapping[str, str]) -> dict[str, Author]:
    """As `author_named` for each key, which must be printable, with its name."""
    if not names:
        return {}
    new = (Author(course=course, key=key, name=printable(names[key], 200)) for key in sorted(names))
    Author.objects.bulk_create(new, ignore_conflicts=True)
    held = course.authors.select_for_update(no_key=True).filter(key__in=names).order_by("key")
    authors = {author.key: hold(author) if author.merged_into_id else author for author in held}
    for author in authors.values():
        vouch_for(author)
    return authors


def hold(author: Author) -> Author:
    """Whoever gets this author's papers now, locked until the caller's transaction ends."""
    locking = Author.objects.select_for_update(no_key=True)
    author = locking.get(id=author.id)
    while author.merged_into_id:
        author = locking.get(id=author.merged_into_id)
    return author


def new_author(course: Course, name: str, *, guessed: bool = False) -> Author:
    """One whom no id stands for, so that no later paper finds them by itself."""
    return new_authors(course, [name], guessed=guessed)[0]


def new_authors(course: Course, names: Iterable[str], *, guessed: bool) -> list[Author]:
    keyed = ((f"{UPLOAD_PREFIX}{uuid.uuid4().hex}", printable(name, 200)) for name in names)
    return Author.objects.bulk_create(
        Author(course=course, key=key, name=name, guessed=guessed) for key, name in keyed
    )


def vouch_for(author: Author) -> None:
    """A teacher has named or chosen them. Whether several papers are all theirs stays open."""
    if author.guessed and author.submissions.count() <= 1:
        author.guessed = False
        author.save(update_fields=["guessed"])


def is_named_by_upload(author: Author) -> bool:
    """Only a teacher's uploads know this author: no account, caller or connected LMS does."""
    return author.key.startswith(UPLOAD_PREFIX)


def part_for(assignment: Assignment, author: Author, filename: str, additional: bool) -> str:
    """A file replaces one of its own name, or else the main file unless it is `additional`."""
    name = printable(filename)
    namesakes = author.submissions.filter(assignment=assignment, document__filename=name)
    if known := namesakes.order_by("-created_at").first():
        return known.part
    return name if additional else ""


def last_group(assignment: Assignment, user: User) -> Author | None:
    """The user's group, if the latest of their papers here was handed in for one."""
    papers = assignment.submissions.filter(author__users=user).order_by("-created_at")
    return groups(assignment.course).filter(id__in=papers.values("author")[:1]).first()


def author_for(course: Course, user: User) -> Author:
    return author_named(course, own_key(user), str(user), [user])


def new_group(course: Course) -> Author:
    """Not yet saved."""
    return Author(course=course, key=f"{GROUP_PREFIX}{uuid.uuid4()}")


def groups(course: Course) -> QuerySet[Author]:
    found = course.authors.filter(key__startswith=GROUP_PREFIX, merged_into=None)
    return found.order_by(Lower("name"), "id")


def all_authors(course: Course) -> QuerySet[Author]:
    """Everyone that a teacher can upload for. Makes one for each student who has none yet."""
    students = User.objects.filter(memberships__course=course, memberships__role=Role.STUDENT)
    for student in students.exclude(
        authorships__in=course.authors.filter(key__startswith=OWN_PREFIX)
    ):
        author_for(course, student)
    return course.authors.filter(merged_into=None).order_by(Lower("name"), "key")


def own_key(user: User) -> str:
    """The key of the author who is this user alone."""
    return f"{OWN_PREFIX}{user.id}"
