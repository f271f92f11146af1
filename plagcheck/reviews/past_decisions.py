"""What has been decided about one person's papers."""

from django.db.models import QuerySet

from plagcheck.accounts.models import User
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Author, Submission
from plagcheck.reviews import inbox


def decided(viewer: Viewer, person: User | Author) -> QuerySet[Submission]:
    """In the courses that the viewer teaches. A paper that is marked blind is not listed."""
    authors = person.authorships.all() if isinstance(person, User) else [person]
    theirs = inbox.coursework(viewer).filter(author__in=authors)
    return theirs.filter(decision__isnull=False, assignment__blind=False)
