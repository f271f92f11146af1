"""The kinds of job that workers must know, and what sets them off."""

from datetime import timedelta
from typing import Any

from django.db.models.signals import post_save, pre_delete
from django.dispatch import receiver
from django.utils import timezone

from plagcheck.courses.models import Assignment, Submission
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms.lti import asset_reports, assets, notices, verification
from plagcheck.lms.models import Asset, Upload
from plagcheck.lms.tca import announcements, uploads
from plagcheck.reports.signals import report_event

__all__ = ["notices"]


@receiver(report_event)
def _report_changed(submissions: list[Submission], **_: Any) -> None:
    files = Asset.objects.filter(submission__in=submissions)
    assets.ADVANCE.enqueue(files.values_list("id", flat=True))
    sent = Upload.objects.filter(submission__in=submissions)
    announcements.ANNOUNCE.enqueue(sent.values_list("submission", flat=True))


@receiver(post_save, sender=Assignment)
def _assignment_saved(instance: Assignment, update_fields: frozenset[str] | None, **_: Any) -> None:
    """A report tells the LMS whether its student may see it."""
    if update_fields is None or update_fields & {"student_view", "hold_reports", "due_at"}:
        _tell_visibility(str(instance.id))


def _tell_visibility(assignment_id: str) -> None:
    """Now, and again when reports that are held back come free."""
    files = Asset.objects.filter(assignment__id=assignment_id).exclude(submission=None)
    assets.ADVANCE.enqueue(files.values_list("id", flat=True))
    now = timezone.now()
    held = Assignment.objects.filter(id=assignment_id, hold_reports=True, due_at__gt=now)
    if due_at := held.values_list("due_at", flat=True).first():
        RELEASE.enqueue([assignment_id], delay=due_at - now)


@receiver(pre_delete, sender=Asset)
def _asset_deleted(instance: Asset, **_: Any) -> None:
    asset_reports.withdraw(instance)


def _tidy(_: str) -> None:
    verification.forget_spent()
    uploads.forget_abandoned()


RELEASE = Kind("lti-release", _tell_visibility, Priority.NOTIFY)
TIDY = Kind("lms-tidy", _tidy, Priority.BULK, every=timedelta(hours=6))
