import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.courses.models import Submission
from plagcheck.reviews.models import Comment
from plagcheck.traffic.models import Delivery


class Topic(models.TextChoices):
    FAILED = "failed", _("A file of yours could not be read")
    FEEDBACK = "feedback", _("A shared comment, or an answer")
    RISEN = "risen", _("A score rose after a decision")
    DIGEST = "digest", _("The daily digest of your courses")


class Way(models.TextChoices):
    MAIL = "mail", _("Here and by e-mail")
    HERE = "here", _("Only here")
    OFF = "off", _("Off")


class Notice(models.Model):
    """It points at what it is about, and is put into words when it is read or sent."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    topic = models.CharField(max_length=10, choices=Topic)
    submission = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="+"
    )
    comment = models.ForeignKey(Comment, models.CASCADE, null=True, blank=True, related_name="+")
    counts = models.JSONField(default=dict, blank=True, help_text="A digest's, by assignment id.")
    delivery = models.OneToOneField(
        Delivery, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    read_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.topic} for {self.user_id}"


class Preference(models.Model):
    """Without one, a topic is told here and by e-mail."""

    user = models.ForeignKey(User, models.CASCADE, related_name="notice_preferences")
    topic = models.CharField(max_length=10, choices=Topic)
    way = models.CharField(max_length=10, choices=Way)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "topic"], name="one_preference")]

    def __str__(self) -> str:
        return f"{self.topic}: {self.way}"
