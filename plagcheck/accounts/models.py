import uuid

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class User(AbstractUser):
    """A superuser is an administrator. Roles within a course are in its memberships."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("full name"), max_length=200, blank=True)
    is_teacher = models.BooleanField(
        _("teacher"), default=False, help_text=_("May create courses and add library sources.")
    )
    is_integration = models.BooleanField(
        default=False, editable=False, help_text=_("A program's account: nobody signs in as it.")
    )
    time_zone = models.CharField(
        max_length=64, blank=True, default="", db_default="", help_text="Empty: the school's."
    )
    language = models.CharField(
        max_length=8, blank=True, default="", db_default="", help_text="Empty: the browser's."
    )
    browser_language = models.CharField(
        max_length=8, blank=True, default="", db_default="", help_text="As last seen, for mail."
    )
    email_confirmed = models.BooleanField(
        _("the address is known to be theirs"),
        default=False,
        db_default=False,
        help_text=_("The school's sign-in then opens this account for whoever has that address."),
    )

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def on_staff(self) -> bool:
        """A teacher or an administrator. Django's `is_staff` only opens its admin."""
        return self.is_teacher or self.is_superuser


class Identity(models.Model):
    """Who someone is at the school's OpenID Connect provider."""

    user = models.ForeignKey(User, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        verbose_name_plural = "identities"
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_account_an_identity"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_identity_an_account"),
        ]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"


class School(models.Model):
    """What an administrator has chosen for everyone. There is at most one row."""

    ONLY = 1

    id = models.PositiveSmallIntegerField(primary_key=True, default=ONLY, editable=False)
    time_zone = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return "The school"


class Token(models.Model):
    """An API token. Only its hash is kept."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=200, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    read_only = models.BooleanField(default=False)
    courses = models.JSONField(
        null=True, blank=True, editable=False, help_text=_("The ids it is limited to, if any.")
    )
    parent = models.ForeignKey(
        "self", models.CASCADE, null=True, blank=True, editable=False, related_name="children"
    )
    used_at = models.DateTimeField(null=True, blank=True, editable=False)
    revoked_at = models.DateTimeField(null=True, blank=True, editable=False)

    def __str__(self) -> str:
        return self.name or str(self.id)


class SetupLink(models.Model):
    """The hash of the one-time link that creates the first administrator."""

    digest = models.CharField(max_length=64, unique=True, editable=False)

    def __str__(self) -> str:
        return "Setup link"
