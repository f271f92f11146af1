import uuid

from django.db import models

from plagcheck.accounts.models import User
from plagcheck.corpus.models import Document
from plagcheck.courses.models import Assignment, Submission


class Report(models.Model):
    submission = models.OneToOneField(Submission, models.CASCADE, primary_key=True)
    score = models.FloatField()
    words = models.IntegerField(help_text="The essay's words outside template and bibliography.")
    matched_words = models.IntegerField()
    later_score = models.FloatField(
        default=0, db_default=0, help_text="The part of the score that only later papers cause."
    )
    near_duplicate = models.BooleanField(
        default=False, db_default=False, help_text="Its score is low, and yet it has a twin."
    )
    meaning_score = models.FloatField(
        default=0, db_default=0, help_text="The part of the score that is reworded or translated."
    )
    flags = models.JSONField(default=list, blank=True)
    notices = models.JSONField(default=list, blank=True)
    regions = models.JSONField(default=list, blank=True)
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"{self.score}%"


class Match(models.Model):
    """What an essay shares with one source. Offsets only: no text of the source is copied."""

    submission = models.ForeignKey(
        Submission, models.CASCADE, related_name="matches", db_index=False
    )
    source = models.ForeignKey(Document, models.CASCADE, related_name="+")
    aligned = models.JSONField(help_text="The passages as the aligner found them.")
    passages = models.JSONField(default=list, help_text="The same, split at the exclusions.")
    score = models.FloatField(default=0)
    words = models.IntegerField(default=0)

    class Meta:
        verbose_name_plural = "matches"
        constraints = [models.UniqueConstraint(fields=["submission", "source"], name="one_match")]

    def __str__(self) -> str:
        return f"{self.words} words"


class Boilerplate(models.Model):
    """Text that most of an assignment's authors have, such as a declaration or the question."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="boilerplate")
    text = models.TextField()
    authors = models.IntegerField()
    scored = models.BooleanField(default=False, help_text="A reviewer chose to score it after all.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Boilerplate of {self.assignment_id}"


class Exclusion(models.Model):
    """A reviewer's choice not to score a stretch of the essay, a source, or a stretch of one.

    It names places in the essay, which never change, and so outlives every re-check.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="exclusions")
    source = models.ForeignKey(Document, models.CASCADE, null=True, blank=True, related_name="+")
    start = models.PositiveIntegerField(null=True, blank=True)
    end = models.PositiveIntegerField(null=True, blank=True)
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Exclusion in {self.submission_id}"


class Stage(models.TextChoices):
    SEARCHING = "searching"
    SCORING = "scoring"
    DONE = "done"
    FAILED = "failed"


class Search(models.Model):
    """A later search for one paper's sources. A search that is off for the paper has no row."""

    submission = models.ForeignKey(
        Submission, models.CASCADE, related_name="searches", db_index=False
    )
    name = models.CharField(max_length=20)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.SEARCHING, db_index=True)
    reason = models.TextField(blank=True)
    providers = models.JSONField(
        default=list, db_default=[], blank=True, help_text="The names of those that it asks."
    )
    failures = models.IntegerField(default=0)
    progress = models.JSONField(default=dict, blank=True, help_text="Where its next run goes on.")
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name_plural = "searches"
        constraints = [models.UniqueConstraint(fields=["submission", "name"], name="one_search")]

    def __str__(self) -> str:
        return f"{self.name}: {self.stage}"


class Lead(models.Model):
    """A source that a later search has named for a paper. No band key may lead to it."""

    submission = models.ForeignKey(Submission, models.CASCADE, related_name="leads", db_index=False)
    source = models.ForeignKey(Document, models.CASCADE, related_name="+")
    search = models.CharField(max_length=20)
    evidence = models.JSONField(null=True, blank=True, help_text="What the search knows of it.")
    new = models.BooleanField(default=True, help_text="The report has yet to be refreshed for it.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "source", "search"], name="one_lead")
        ]

    def __str__(self) -> str:
        return f"Lead from {self.search}"
