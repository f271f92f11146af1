import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.courses.models import Submission

URL_LENGTH = 2000


class DeliveryStatus(models.TextChoices):
    PENDING = "pending", _("Waiting")
    DELIVERED = "delivered", _("Delivered")
    FAILED = "failed", _("Failed")


class Delivery(models.Model):
    """A message to another system, and every attempt at sending it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    channel = models.CharField(max_length=20)
    target = models.CharField(max_length=64, help_text="The channel's id for the receiver.")
    # CASCADE: what was said about a paper is deleted with it.
    submission = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="+"
    )
    url = models.CharField(max_length=URL_LENGTH)
    event = models.CharField(max_length=60)
    body = models.TextField()
    status = models.CharField(max_length=10, choices=DeliveryStatus, default=DeliveryStatus.PENDING)
    attempts = models.JSONField(default=list, help_text="Each has `at`, `status` and `error`.")
    failures = models.SmallIntegerField(default=0, help_text="Since it was recorded or replayed.")
    due_at = models.DateTimeField(default=timezone.now)
    holds_until = models.DateTimeField(
        null=True, blank=True, help_text="Until when its receiver is left in peace."
    )
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        db_table = "api_delivery"
        verbose_name_plural = "deliveries"
        indexes = [
            models.Index(
                fields=["target", "status", "due_at"], name="api_deliver_target_ce453f_idx"
            )
        ]

    def __str__(self) -> str:
        return f"{self.event} {self.id}"


class Exchange(models.Model):
    """One call, in or out. The table is unlogged, so noting a call never waits for the disk."""

    protocol = models.CharField(max_length=20)
    user = models.ForeignKey(
        User, models.SET_NULL, null=True, blank=True, related_name="+", db_constraint=False
    )
    method = models.CharField(max_length=10)
    path = models.CharField(max_length=255)
    status = models.SmallIntegerField(help_text="0 if no answer came.")
    error = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        db_table = "api_exchange"

    def __str__(self) -> str:
        return f"{self.method} {self.path}"
