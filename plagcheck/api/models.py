import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.traffic.models import URL_LENGTH


class Webhook(models.Model):
    """An address that hears about the reports in the courses that `user` teaches."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="webhooks")
    url = models.CharField(_("address"), max_length=URL_LENGTH)
    events = models.JSONField()
    enabled = models.BooleanField(default=True)
    secret = models.CharField(max_length=100, editable=False)
    old_secret = models.CharField(max_length=100, blank=True, editable=False)
    rotated_at = models.DateTimeField(null=True, blank=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.url


class Receipt(models.Model):
    """What a request with an `Idempotency-Key` made."""

    key = models.CharField(max_length=64, primary_key=True, help_text="Hashed with the caller.")
    request = models.CharField(max_length=64, help_text="The hash of what was asked.")
    made = models.CharField(max_length=36, help_text="Its primary key.")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key
