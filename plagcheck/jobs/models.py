from django.db import models
from django.db.models.functions import Now


class JobQuerySet(models.QuerySet["Job"]):
    def due(self) -> "JobQuerySet":
        return self.filter(run_after__lte=Now())


class Job(models.Model):
    """A request for work, deleted when the work is done.

    Rows are only ever added, so asking for work never waits for a lock. All the rows with one
    kind and subject are served by a single run.
    """

    kind = models.CharField(max_length=40)
    subject = models.CharField(max_length=100)
    priority = models.SmallIntegerField()
    created_at = models.DateTimeField(db_default=Now())
    run_after = models.DateTimeField(db_default=Now())
    started_at = models.DateTimeField(
        null=True, blank=True, help_text="Set while it runs, and left so by a crash."
    )
    attempts = models.SmallIntegerField(default=0)
    interruptions = models.SmallIntegerField(
        db_default=0, help_text="Runs that were not counted as attempts."
    )

    objects = JobQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["priority", "id"]), models.Index(fields=["subject"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"


class Runs(models.Model):
    """A bar of the histogram of run times. In the database, so that it spans every worker."""

    pk = models.CompositePrimaryKey("kind", "outcome", "up_to_seconds")
    kind = models.CharField(max_length=40)
    outcome = models.CharField(max_length=10)
    up_to_seconds = models.FloatField()
    count = models.BigIntegerField()
    seconds = models.FloatField()

    def __str__(self) -> str:
        return f"{self.count} × {self.kind}"
