import uuid

from django.contrib.postgres.indexes import HashIndex
from django.db import models
from django.utils.translation import gettext_lazy as _

# Scopes group the documents under a band key, so that a cap on a common key is applied to each
# group by itself. A stored paper's scope is a positive number that stands for its course.
LIBRARY = 0
NO_SOURCE = -1
WEB = -2  # pages that a search found, and that matched a paper
DRAFTS = -100  # from here down, each number stands for the drafts of one assignment
PUBLISHED = (LIBRARY, WEB)  # every other scope holds papers

URL_LENGTH = 2000


class Status(models.TextChoices):
    QUEUED = "queued", _("Queued")
    PROCESSING = "processing", _("Checking")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


class Processed(models.Model):
    """How far the workers have come with something that was uploaded."""

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    error_code = models.CharField(max_length=40, blank=True)
    error_message = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def in_progress(self) -> bool:
        return self.status in (Status.QUEUED, Status.PROCESSING)

    @property
    def error(self) -> dict[str, str] | None:
        return {"code": self.error_code, "message": self.error_message} if self.error_code else None

    def fail(self, code: str, message: str) -> None:
        self.status, self.error_code, self.error_message = Status.FAILED, code, message
        self.save(update_fields=["status", "error_code", "error_message"])


class Document(Processed):
    """A library source, a web page or a paper. `done` means that it is read and can be found."""

    id = models.AutoField(primary_key=True)  # four bytes: it stands in every band row
    public_id = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    scope = models.IntegerField(default=LIBRARY)
    title = models.CharField(max_length=255)
    filename = models.CharField(max_length=255)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    added_by = models.ForeignKey("accounts.User", models.SET_NULL, null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    url = models.CharField(
        max_length=URL_LENGTH, blank=True, db_default="", default="", help_text="Where it was read."
    )

    text = models.TextField(blank=True)
    structure = models.JSONField(
        null=True, blank=True, help_text="The text's spans with roles. Null until they are read."
    )
    words = models.IntegerField(default=0)
    flags = models.JSONField(default=list, blank=True)
    notices = models.JSONField(default=list, blank=True)

    scheme = models.SmallIntegerField(null=True, blank=True, db_index=True)
    signature = models.BinaryField(null=True)
    simhash = models.BigIntegerField(null=True, blank=True)
    key_count = models.IntegerField(default=0)

    class Meta:
        indexes = [
            models.Index(fields=["scope", "id"], name="corpus_docu_circle_6c7f07_idx"),
            models.Index(
                fields=["id"],
                name="document_unstructured",
                condition=models.Q(structure__isnull=True),
            ),
            HashIndex(fields=["url"], name="document_url", condition=~models.Q(url="")),
        ]

    def __str__(self) -> str:
        return self.title


class OriginalPart(models.Model):
    """A piece of the file as it was uploaded. In pieces, a big file never sits in one query."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="parts", db_index=False)
    number = models.IntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="one_part")]

    def __str__(self) -> str:
        return f"Part {self.number}"


class PassageBand(models.Model):
    """A key that a passage of a document has. The migration partitions the table by key."""

    pk = models.CompositePrimaryKey("key", "scope", "document_id")
    key = models.BigIntegerField()
    scope = models.IntegerField()
    document = models.ForeignKey(
        Document, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )

    def __str__(self) -> str:
        return str(self.key)


class DocumentBand(models.Model):
    """A band of a document's MinHash signature."""

    pk = models.CompositePrimaryKey("key", "document_id")
    key = models.IntegerField()
    document = models.ForeignKey(
        Document, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )

    def __str__(self) -> str:
        return str(self.key)


class SimHashBlock(models.Model):
    """A block of a document's SimHash. With all 64 bits beside it, the index alone can verify."""

    pk = models.CompositePrimaryKey("key", "document_id", "simhash")
    simhash = models.BigIntegerField()
    key = models.IntegerField()
    document = models.ForeignKey(
        Document, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )

    def __str__(self) -> str:
        return str(self.key)


class Duplicate(models.Model):
    """Two library sources that were verified to be twins. `earlier` has the lower id."""

    earlier = models.ForeignKey(Document, models.CASCADE, related_name="+", db_index=False)
    later = models.ForeignKey(Document, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["earlier", "later"], name="one_duplicate")]

    def __str__(self) -> str:
        return f"{self.earlier_id} and {self.later_id}"


class Rebuild(models.Model):
    """How far an unfinished `plagcheck reindex` has come."""

    scheme = models.SmallIntegerField(primary_key=True)
    done_up_to = models.IntegerField(default=0)

    def __str__(self) -> str:
        return f"Scheme {self.scheme}, up to document {self.done_up_to}"
