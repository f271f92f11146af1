from typing import Any

from django.db import models

from plagcheck.corpus.models import Document
from plagcheck.engine.meaning.codes import DIMENSIONS


class BitsField(models.Field[str, str]):
    """A type of Postgres itself, so that the table and its backup need no extension."""

    def db_type(self, connection: Any) -> str:
        return f"bit({DIMENSIONS})"


class Sentence(models.Model):
    """A sentence's vector, as `engine.meaning.codes` has it. `index` adds the pgvector indexes."""

    pk = models.CompositePrimaryKey("document_id", "start")
    document = models.ForeignKey(Document, models.CASCADE, db_index=False, related_name="+")
    start = models.IntegerField()
    end = models.IntegerField()
    scope = models.IntegerField()
    language = models.CharField(max_length=3)
    signs = BitsField()
    sizes = models.BinaryField()

    def __str__(self) -> str:
        return f"Sentence at {self.start}"


class Embedding(models.Model):
    """Says of a document that it has sentences, or is getting them."""

    document = models.OneToOneField(Document, models.CASCADE, primary_key=True)
    version = models.SmallIntegerField(help_text="Of the model that made the vectors.")
    compared_in = models.IntegerField(
        null=True, blank=True, help_text="The document's scope when it was last compared."
    )

    def __str__(self) -> str:
        return f"Vectors of document {self.document_id}"


class Setup(models.Model):
    """The administrator's choice, and how far the workers have come with it."""

    ONLY = 1

    id = models.SmallIntegerField(primary_key=True, default=ONLY)
    chosen = models.BooleanField(default=False)
    downloaded = models.BigIntegerField(default=0, help_text="Bytes of the model.")
    failure = models.TextField(blank=True)
    failed_at = models.DateTimeField(null=True, blank=True)
    version = models.SmallIntegerField(null=True, blank=True, help_text="Of the model that ran.")
    asked_up_to = models.IntegerField(
        default=0, help_text="Documents up to this id have their vectors, or a job for them."
    )
    words_behind = models.BigIntegerField(default=0, help_text="When catching up began.")
    words_done = models.BigIntegerField(default=0, help_text="Of those, so far.")
    seconds_spent = models.FloatField(default=0, help_text="On those, without long pauses.")
    words_asked = models.BigIntegerField(default=0, help_text="In the latest batch.")
    asked_at = models.DateTimeField(null=True, blank=True, help_text="Set while catching up.")

    def __str__(self) -> str:
        return "The search by meaning"
