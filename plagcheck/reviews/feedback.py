"""Comments on a paper, sharing them with its author, and the answers.

A comment is the reviewers' until it is shared. Answers are shared from the start, and stay.
"""

from django.db import transaction
from django.dispatch import Signal
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.reports import writing
from plagcheck.reviews import audit
from plagcheck.reviews.actions import MAX_NOTE, Invalid, hold, typed
from plagcheck.reviews.links import LinkViewer
from plagcheck.reviews.models import Action, Comment, Decision, Event, Verdict

MOST_ANSWERS = 50  # to one comment: room for any talk, and none for filling a teacher's page

# Sent inside the transaction, with `comment`: one that was shared, or an answer.
comment_shared = Signal()


@transaction.atomic
def comment(
    viewer: Viewer,
    submission: Submission,
    text: str,
    *,
    start: int | None = None,
    end: int | None = None,
    shared: bool = False,
) -> Comment:
    """On the paper, or on a stretch of its text. Sent twice, it makes one comment."""
    submission = hold(viewer, submission)
    if submission.assignment.course.personal:
        raise Invalid(_("A quick check has no student to read a comment."))
    whole, length = start is None and end is None, len(submission.document.text)
    if not whole and (start is None or end is None or not 0 <= start < end <= length):
        raise Invalid(_("A passage needs a start and a later end, both within the text."))
    made, created = submission.comments.get_or_create(
        parent=None,
        text=_checked(text),
        start=start,
        end=end,
        writer=audit.actor(viewer),
        defaults={"user": viewer.user},
    )
    if created:
        audit.record(viewer, Action.COMMENTED, submission, start=start, end=end)
    return share(viewer, made) if shared else made


@transaction.atomic
def share(viewer: Viewer, comment: Comment) -> Comment:
    comment = _held(viewer, comment)
    if comment.shared_at is None:
        comment.shared_at = timezone.now()
        comment.save(update_fields=["shared_at"])
        audit.record(
            viewer, Action.SHARED, comment.submission, start=comment.start, end=comment.end
        )
        comment_shared.send(Comment, comment=comment)
    return comment


@transaction.atomic
def withdraw(viewer: Viewer, comment: Comment) -> None:
    """The trail keeps the words of one that the student could read."""
    comment = _held(viewer, comment)
    if comment.answers.exists():
        raise Invalid(_("This comment has been answered, so it stays."))
    note = comment.text if comment.shared_at else ""
    audit.record(viewer, Action.UNCOMMENTED, comment.submission, note=note)
    comment.delete()


@transaction.atomic
def answer(viewer: Viewer, comment: Comment, text: str) -> Comment:
    """The author's answer to a shared comment, or a reviewer's reply in the same thread."""
    by_author = speaks_for_author(viewer, comment.submission)
    if by_author:
        # Held, so that an answer is either before a decision or refused.
        submission = writing.lock(comment.submission)
        found = submission.comments.filter(id=comment.id, parent=None).exclude(shared_at=None)
        if not found.exists():
            raise Http404
        if is_closed(comment):
            raise Invalid(_("The review of this paper is over. Speak to your teacher."))
    else:
        comment = _held(viewer, comment)
        if comment.shared_at is None:
            raise Invalid(_("Share the comment first."))
    text, earlier = _checked(text), list(comment.answers.order_by("created_at"))
    if earlier and (earlier[-1].text, earlier[-1].by_author) == (text, by_author):
        return earlier[-1]
    if len(earlier) >= MOST_ANSWERS:
        raise Invalid(_("This comment takes no more answers."))
    # Behind a link that a program issued is a student with no account here.
    user = viewer.user if not by_author or viewer.wrote(comment.submission) else None
    made = comment.answers.create(
        submission=comment.submission,
        text=text,
        by_author=by_author,
        author_id=comment.submission.author_id,
        user=user,
        writer=audit.actor(viewer) if user else "",
        shared_at=timezone.now(),
    )
    _record_answer(viewer, comment, by_author)
    comment_shared.send(Comment, comment=made)
    return made


def speaks_for_author(viewer: Viewer, submission: Submission) -> bool:
    """Not every student's link does: a teacher can make one, and open it."""
    if isinstance(viewer, LinkViewer):
        return viewer.link.may_answer and viewer.link.submission_id == submission.id
    return Sight.NOTHING < viewer.sight(submission) < Sight.REVIEW


def is_closed(comment: Comment) -> bool:
    """By a decision that came after the reviewers' last word. "Needs discussion" closes nothing."""
    said = [comment, *(each for each in comment.answers.all() if not each.by_author)]
    last_word = max(each.shared_at or each.created_at for each in said)
    later = Decision.objects.filter(submission=comment.submission_id, decided_at__gt=last_word)
    return later.exclude(verdict=Verdict.DISCUSS).exists()


def _record_answer(viewer: Viewer, comment: Comment, by_author: bool) -> None:
    paper = comment.submission
    if not by_author:
        audit.record(viewer, Action.REPLIED, paper, start=comment.start, end=comment.end)
        return
    # With no name, which would stand in the history under blind marking too.
    Event.objects.create(
        assignment_id=paper.assignment_id,
        submission=paper,
        action=Action.ANSWERED,
        details={"start": comment.start, "end": comment.end},
    )


def _held(viewer: Viewer, comment: Comment) -> Comment:
    submission = hold(viewer, comment.submission)
    if fresh := submission.comments.filter(id=comment.id, parent=None).first():
        return fresh
    raise Http404


def _checked(text: str) -> str:
    text = typed(text)
    if not text:
        raise Invalid(_("Write something first."))
    if len(text) > MAX_NOTE:
        raise Invalid(_("The text is longer than %(limit)d characters.") % {"limit": MAX_NOTE})
    return text
