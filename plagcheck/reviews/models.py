import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Document
from plagcheck.courses.models import Assignment, Author, Submission


class Verdict(models.TextChoices):
    CLEARED = "cleared", _("Cleared")
    DISCUSS = "discuss", _("Needs discussion")
    CONFIRMED = "confirmed", _("Confirmed")


class Decision(models.Model):
    """What a person made of a submission. No check ever writes here."""

    submission = models.OneToOneField(Submission, models.CASCADE, primary_key=True)
    verdict = models.CharField(max_length=10, choices=Verdict)
    note = models.TextField(blank=True)
    score = models.FloatField(null=True, blank=True, help_text="The score that the reviewer saw.")
    reviewer = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.get_verdict_display()


class Comment(models.Model):
    """A reviewer's comment on a paper or a passage or, with a `parent`, an answer to one."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="comments")
    parent = models.ForeignKey(
        "self", models.CASCADE, null=True, blank=True, related_name="answers"
    )
    start = models.PositiveIntegerField(null=True, blank=True)
    end = models.PositiveIntegerField(null=True, blank=True)
    text = models.TextField()
    by_author = models.BooleanField(default=False)
    author = models.ForeignKey(
        Author,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="Whose paper it was when this answer was written.",
    )
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    writer = models.CharField(max_length=200, blank=True, help_text="Outlives the account.")
    created_at = models.DateTimeField(default=timezone.now)
    shared_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Comment on {self.submission_id}"


class Action(models.TextChoices):
    DECIDED = "decided"
    REOPENED = "reopened"
    EXCLUDED = "excluded"
    RESTORED = "restored"
    EXPORTED = "exported"
    DELETED = "deleted"
    CONFIGURED = "configured"
    COMMENTED = "commented"
    SHARED = "shared"
    UNCOMMENTED = "uncommented"
    ANSWERED = "answered"
    REPLIED = "replied"
    ATTRIBUTED = "attributed"


class Event(models.Model):
    """A line of the audit trail.

    It points at papers and copies nothing from them, so a deleted paper leaves no name or excerpt
    here. The reviewer's name is copied, because the trail must outlive their account.
    """

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="events")
    submission = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="events"
    )
    source = models.ForeignKey(Document, models.SET_NULL, null=True, blank=True, related_name="+")
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    actor = models.CharField(max_length=200)
    action = models.CharField(max_length=20, choices=Action)
    details = models.JSONField(default=dict, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.actor} {self.action}"


class ReportLink(models.Model):
    """Opens one report for a short while, with no login. Only the secret's hash is kept."""

    digest = models.CharField(max_length=64, unique=True, editable=False)
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="+")
    issued_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    sight = models.PositiveSmallIntegerField()
    may_review = models.BooleanField(default=False)
    may_answer = models.BooleanField(default=False, db_default=False)
    classmates = models.BooleanField(default=True)
    full_sources = models.BooleanField(default=True, db_default=True)
    actor = models.CharField(max_length=200, blank=True)
    frame_origin = models.CharField(max_length=1000, blank=True)
    language = models.CharField(max_length=8, blank=True, default="", db_default="")
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"Link to {self.submission_id}"
