"""This app's kinds of job."""

from datetime import timedelta

from django.utils import timezone

from plagcheck.jobs.queue import Kind, Priority
from plagcheck.notices import digests
from plagcheck.notices.models import Notice

KEPT = timedelta(days=90)


def _tidy(_subject: str) -> None:
    Notice.objects.filter(created_at__lt=timezone.now() - KEPT).delete()


DIGEST = Kind("digest", lambda _: digests.send_due(), Priority.BULK, every=timedelta(minutes=30))
TIDY = Kind("notices-tidy", _tidy, Priority.BULK, every=timedelta(hours=6))
