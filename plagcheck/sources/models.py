import uuid

from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.corpus.models import URL_LENGTH, Document, Processed


class Service(models.Model):
    """An administrator's choices for one provider."""

    name = models.CharField(max_length=20, primary_key=True)
    agreed_at = models.DateTimeField(null=True, blank=True, help_text="Null while it is off.")
    agreed_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    address = models.CharField(_("address"), max_length=500, blank=True)
    book = models.CharField(_("book"), max_length=200, blank=True)
    key = models.CharField(_("API key"), max_length=500, blank=True)
    daily_cap = models.PositiveIntegerField(_("most queries a day"), null=True, blank=True)
    last_error = models.TextField(blank=True, help_text="Empty once a query has been answered.")

    def __str__(self) -> str:
        return self.name


class Host(models.Model):
    """When an outside host may be asked next, by any worker."""

    name = models.TextField(primary_key=True)
    free_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class RobotsFile(models.Model):
    origin = models.TextField(primary_key=True)
    text = models.TextField(blank=True)
    read_at = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return self.origin


class Repository(models.Model):
    """A repository that is harvested into the library by OAI-PMH."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    url = models.CharField(_("OAI-PMH address"), max_length=500)
    set_spec = models.CharField(_("set"), max_length=255, blank=True)
    added_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    token = models.TextField(blank=True, help_text="Where the harvest under way goes on.")
    began_on = models.DateField(null=True, blank=True, help_text="By the repository's clock.")
    complete_to = models.DateField(null=True, blank=True, help_text="The next harvest's start.")
    harvested_at = models.DateTimeField(null=True, blank=True)
    failures = models.IntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "repositories"
        constraints = [models.UniqueConstraint(fields=["url", "set_spec"], name="one_repository")]

    def __str__(self) -> str:
        return f"{self.url} {self.set_spec}".strip()


class Entry(Processed):
    """A source that the library is to read: a pasted address, or a repository's record."""

    repository = models.ForeignKey(
        Repository, models.CASCADE, null=True, blank=True, related_name="entries"
    )
    identifier = models.CharField(max_length=URL_LENGTH, help_text="The address or record's id.")
    datestamp = models.CharField(max_length=40, blank=True)
    links = models.JSONField(default=list, help_text="Where its text may be, the likeliest first.")
    title = models.CharField(max_length=255, blank=True)
    abstract = models.TextField(blank=True)
    failures = models.IntegerField(default=0)
    document = models.ForeignKey(Document, models.SET_NULL, null=True, blank=True, related_name="+")
    added_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        verbose_name_plural = "entries"
        constraints = [
            models.UniqueConstraint(fields=["repository", "identifier"], name="one_record"),
            models.UniqueConstraint(
                fields=["identifier"], condition=models.Q(repository=None), name="one_address"
            ),
        ]

    def __str__(self) -> str:
        return self.identifier
