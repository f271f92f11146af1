import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.courses.models import Assignment, Author, Course, Submission
from plagcheck.traffic.models import URL_LENGTH

ID_LENGTH = 255  # the most that LTI allows


class Person(models.Model):
    """An LMS's user. Known by the LMS's id alone, never by name or e-mail address."""

    realm = models.UUIDField(help_text="The platform, or the account whose key the LMS holds.")
    subject = models.CharField(max_length=ID_LENGTH)
    user = models.OneToOneField(User, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["realm", "subject"], name="one_person")]

    def __str__(self) -> str:
        return self.subject


class SigningKey(models.Model):
    """The key with which this installation signs LTI messages."""

    private_pem = models.TextField()

    def __str__(self) -> str:
        return "Signing key"


class RegistrationLink(models.Model):
    """The hash of a one-time address at which a platform may register itself."""

    digest = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=100)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class Platform(models.Model):
    """One registration with an LTI 1.3 platform."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("name"), max_length=100)
    issuer = models.CharField(_("issuer"), max_length=ID_LENGTH)
    client_id = models.CharField(_("client ID"), max_length=ID_LENGTH)
    authorization_url = models.CharField(_("authorization address"), max_length=URL_LENGTH)
    token_url = models.CharField(_("access token address"), max_length=URL_LENGTH)
    key_set_url = models.CharField(_("key set address"), max_length=URL_LENGTH)
    token_audience = models.CharField(_("token audience"), max_length=URL_LENGTH, blank=True)
    allowed_deployments = models.CharField(_("deployment IDs"), max_length=2000, blank=True)
    enabled = models.BooleanField(_("enabled"), default=True)
    keys = models.JSONField(default=list, editable=False)
    keys_fetched_at = models.DateTimeField(null=True, editable=False)
    keys_failed_at = models.DateTimeField(null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "client_id"], name="one_platform")]

    def __str__(self) -> str:
        return self.name

    def allows(self, deployment_id: str) -> bool:
        listed = self.allowed_deployments.replace(",", " ").split()
        return self.enabled and (not listed or deployment_id in listed)


class Deployment(models.Model):
    """One tenant of a platform."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="deployments")
    lti_id = models.CharField(max_length=ID_LENGTH)
    subscribed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["platform", "lti_id"], name="one_deployment")
        ]

    def __str__(self) -> str:
        return self.lti_id

    @property
    def allowed(self) -> bool:
        return self.platform.allows(self.lti_id)


class Context(models.Model):
    """Ties a course to the one deployment that can reach it."""

    course = models.OneToOneField(Course, models.CASCADE, primary_key=True, related_name="+")
    deployment = models.ForeignKey(Deployment, models.CASCADE, related_name="contexts")
    lti_id = models.CharField(max_length=ID_LENGTH)
    members_url = models.CharField(max_length=URL_LENGTH, blank=True)
    names_due_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["deployment", "lti_id"], name="one_context")]

    def __str__(self) -> str:
        return self.lti_id


class Spent(models.Model):
    """The hash of a launch's nonce or a notice's id that has been acted on."""

    digest = models.CharField(max_length=64, primary_key=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.digest


class HeldNotice(models.Model):
    """A notice that came while the platform's keys could not be fetched. Not yet trusted."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="held_notices")
    jwt = models.TextField()
    received_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.received_at)


class Asset(models.Model):
    """A file that a platform has told us about, and what we last told the platform."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    deployment = models.ForeignKey(Deployment, models.CASCADE, related_name="assets")
    lti_id = models.CharField(max_length=ID_LENGTH, db_index=True)
    key = models.CharField(
        max_length=64, unique=True, help_text="The hash of deployment, id and report address."
    )
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="+")
    author = models.ForeignKey(Author, models.CASCADE, related_name="+")
    submission = models.ForeignKey(
        Submission, models.CASCADE, null=True, blank=True, related_name="+"
    )
    attempt_id = models.CharField(max_length=ID_LENGTH, blank=True)
    url = models.CharField(max_length=URL_LENGTH)
    report_url = models.CharField(max_length=URL_LENGTH)
    filename = models.CharField(max_length=255)
    checksum = models.CharField(max_length=ID_LENGTH, blank=True)
    failed_downloads = models.SmallIntegerField(default=0)
    error_code = models.CharField(max_length=40, blank=True)
    error_message = models.TextField(blank=True)
    report = models.JSONField(default=dict, blank=True)
    delivery_id = models.UUIDField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.lti_id


class Upload(models.Model):
    """A submission as /tca knows it: created first, given its file later, scored on request."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    account = models.ForeignKey(User, models.CASCADE, related_name="+")
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="+")
    author = models.ForeignKey(Author, models.CASCADE, related_name="+")
    submission = models.OneToOneField(
        Submission, models.CASCADE, null=True, blank=True, related_name="+"
    )
    owner = models.CharField(max_length=ID_LENGTH)
    members = models.JSONField(default=list, help_text="The ids in `metadata.owners`.")
    title = models.CharField(max_length=255)
    replaces = models.BooleanField(
        default=True, db_default=True, help_text="It is a version of its owner's file of that name."
    )
    announced = models.BooleanField(default=False)
    request = models.JSONField(default=dict, help_text="What the last request for a report asked.")
    requested_at = models.DateTimeField(null=True, blank=True)
    generated_at = models.DateTimeField(null=True, blank=True)
    told_score = models.SmallIntegerField(null=True, blank=True)
    told_at = models.DateTimeField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.id)


class Callback(models.Model):
    """A webhook that was registered at /tca."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    account = models.ForeignKey(User, models.CASCADE, related_name="tca_callbacks")
    url = models.CharField(max_length=URL_LENGTH)
    secret = models.CharField(max_length=1000, help_text="In base64, as it was sent.")
    description = models.CharField(max_length=255, blank=True)
    events = models.JSONField()
    allow_insecure = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["account", "url"], name="one_callback")]

    def __str__(self) -> str:
        return self.url
