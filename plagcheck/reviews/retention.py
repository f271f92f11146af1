"""Deletes papers once they are older than the school keeps them."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from plagcheck.courses.models import Submission
from plagcheck.english import gettext_noop
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.reports import removal
from plagcheck.reviews.models import Action, Event

ACTOR = gettext_noop("The retention period")
BATCH = 200  # a run is short, so that checks get their turn during a large purge


def delete_expired(_subject: str) -> None:
    """Library sources are not students' work, and stay."""
    if settings.RETENTION_DAYS is None:
        return
    cutoff = timezone.now() - timedelta(days=settings.RETENTION_DAYS)
    expired = Submission.objects.filter(created_at__lt=cutoff)
    for paper in expired.order_by("created_at")[:BATCH]:
        with transaction.atomic():
            Event.objects.create(assignment=paper.assignment, actor=ACTOR, action=Action.DELETED)
            removal.delete_submission(paper)
            removal.forget_author(paper.author_id)
    if expired.exists():
        RETENTION.enqueue([RETENTION.name])


RETENTION = Kind("retention", delete_expired, Priority.BULK, every=timedelta(hours=1))
