"""A teacher's daily digest: what was handed in, and what waits."""

from datetime import UTC, datetime, time, timedelta

from django.db.models import Count, Q
from django.utils import timezone

from plagcheck.accounts import time_zones
from plagcheck.accounts.models import User
from plagcheck.corpus.models import Status
from plagcheck.courses.models import Role, Submission
from plagcheck.notices import telling
from plagcheck.notices.models import Topic
from plagcheck.reviews import inbox

MORNING = time(7)  # on the teacher's own clock
DAY = timedelta(days=1)
SHORTEST = timedelta(hours=20)  # between two, so that a change of time zone sends no second one
LONGEST = timedelta(days=7)  # looked back, after an outage or with the digest turned on again


def send_due(now: datetime | None = None) -> None:
    teachers = User.objects.filter(
        memberships__role=Role.TEACHER,
        memberships__course__personal=False,
        is_active=True,
        is_integration=False,
    )
    for teacher in teachers.distinct():
        until = _last_morning(teacher, now or timezone.now())
        digests = teacher.notices.filter(topic=Topic.DIGEST).order_by("-created_at")
        last = digests.values_list("created_at", flat=True).first()
        # An hour more than a day, for the night on which the clocks go back.
        since = max(last, until - LONGEST) if last else until - DAY - timedelta(hours=1)
        if until - since >= SHORTEST and (counts := _counts(teacher, since, until)):
            telling.tell([teacher], Topic.DIGEST, counts=counts, created_at=until)


def _last_morning(teacher: User, now: datetime) -> datetime:
    local = now.astimezone(time_zones.of(teacher))
    day = local.date() if local.time() >= MORNING else local.date() - DAY
    return datetime.combine(day, MORNING, local.tzinfo).astimezone(UTC)


def _counts(teacher: User, since: datetime, until: datetime) -> dict[str, dict[str, int]]:
    """For the assignments with news. A day without any has no digest."""
    taught = teacher.memberships.filter(role=Role.TEACHER, course__personal=False).values("course")
    arrived = Submission.objects.filter(
        assignment__course__in=taught, created_at__gte=since, created_at__lt=until
    )
    news = arrived.values_list("assignment").annotate(
        new=Count("id"), failed=Count("id", filter=Q(status=Status.FAILED))
    )
    return {
        str(id): {
            "new": new,
            "failed": failed,
            "waiting": inbox.waiting(Submission.objects.filter(assignment=id)).count(),
        }
        for id, new, failed in news
    }
