"""Who is told of what. Each notice is written in the transaction of the change that causes it."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from plagcheck.accounts.models import User
from plagcheck.courses.models import Role, Submission
from plagcheck.notices import mail, preferences
from plagcheck.notices.models import Notice, Topic, Way
from plagcheck.reviews import inbox
from plagcheck.reviews.models import Comment
from plagcheck.traffic.models import Delivery

# While a mail about an assignment is unread, its like are only listed here for this long. A zip of
# bad files, or ten comments, then make one mail. Longer sends fewer, and tells of news later.
QUIET = timedelta(hours=1)


@transaction.atomic(savepoint=False)
def tell(users: Iterable[User], topic: Topic, **about: Any) -> None:
    """`about` are fields of the notice."""
    for user in users:
        way = preferences.of(user)[topic]
        if way == Way.OFF or user.is_integration or not user.is_active:
            continue
        notice = Notice(user=user, topic=topic, **about)
        if way == Way.MAIL and mail.reaches(user) and not _just_mailed(notice):
            notice.delivery = mail.record(user, topic, notice.submission)
        notice.save()


def report_changed(submissions: list[Submission], event: str, **_: Any) -> None:
    for submission in submissions:
        _tell_of(submission, event)


def _tell_of(submission: Submission, event: str) -> None:
    if event == "failed" and not submission.assignment.course.personal:
        sender = filter(None, [submission.document.added_by])
        concerned = {*sender} if submission.collected else {*sender, *submission.author.users.all()}
        tell(concerned, Topic.FAILED, submission=submission)
    elif event == "changed" and _newly_risen(submission):
        tell(_teachers(submission), Topic.RISEN, submission=submission)


def comment_shared(comment: Comment, **_: Any) -> None:
    paper = comment.submission
    readers: QuerySet[User] = paper.author.users.all()
    if comment.by_author:
        thread = Q(id=comment.parent_id) | Q(parent=comment.parent_id)
        writers = paper.comments.filter(thread, by_author=False).values("user")
        # If whoever asked has left, the answer must still reach someone.
        readers = _teachers(paper).filter(id__in=writers) or _teachers(paper)
    others = [user for user in readers if user.id != comment.user_id]
    tell(others, Topic.FEEDBACK, submission=paper, comment=comment)


def notice_deleted(instance: Notice, **_: Any) -> None:
    """The record of its mail holds an address."""
    if instance.delivery_id:
        Delivery.objects.filter(id=instance.delivery_id).delete()


def _teachers(paper: Submission) -> QuerySet[User]:
    return User.objects.filter(
        memberships__course=paper.assignment.course_id,
        memberships__role=Role.TEACHER,
        is_active=True,
    )


def _newly_risen(paper: Submission) -> bool:
    """Once for each decision, however often the score climbs."""
    risen = Submission.objects.filter(inbox.RISEN, id=paper.id)
    decided_at = risen.values_list("decision__decided_at", flat=True).first()
    told = Notice.objects.filter(topic=Topic.RISEN, submission=paper)
    return decided_at is not None and not told.filter(created_at__gt=decided_at).exists()


def _just_mailed(notice: Notice) -> bool:
    if notice.submission is None:
        return False
    return notice.user.notices.filter(
        topic=notice.topic,
        submission__assignment=notice.submission.assignment_id,
        delivery__isnull=False,
        read_at=None,
        created_at__gt=timezone.now() - QUIET,
    ).exists()
