import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.corpus.models import DRAFTS, LIBRARY, NO_SOURCE, WEB, Document, Processed


class Role(models.TextChoices):
    TEACHER = "teacher", _("Teacher")
    STUDENT = "student", _("Student")


class StudentView(models.TextChoices):
    NOTHING = "nothing", _("Only that it was received")
    SCORE = "score", _("The score")
    REPORT = "report", _("The report")


class Course(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("name"), max_length=200)
    owner = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    external_id = models.CharField(max_length=255, blank=True)
    personal = models.BooleanField(default=False, help_text=_("Holds its owner's quick checks."))
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["owner"], condition=models.Q(personal=True), name="one_personal_course"
            ),
            models.UniqueConstraint(
                fields=["owner", "external_id"],
                condition=~models.Q(external_id=""),
                name="course_external_id",
            ),
        ]

    def __str__(self) -> str:
        return self.name


def scope_of(course_id: uuid.UUID) -> int:
    """A course's number in the band table. Two courses that collide merely share a cap."""
    return course_id.int % (2**31 - 1) + 1


def drafts_scope(assignment_id: uuid.UUID) -> int:
    return DRAFTS - assignment_id.int % (2**31 + DRAFTS)


def sources_for(assignment_id: uuid.UUID) -> models.Q:
    """The documents that the reports of an assignment may name."""
    return models.Q(scope__gte=LIBRARY) | models.Q(scope__in=[WEB, drafts_scope(assignment_id)])


class Membership(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "user"], name="one_role")]

    def __str__(self) -> str:
        return f"{self.user} in {self.course}"


class Invitation(models.Model):
    """A link into a course or, with no course, onto the school's staff."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    course = models.ForeignKey(
        Course, models.CASCADE, null=True, blank=True, related_name="invitations"
    )
    role = models.CharField(max_length=10, choices=Role)
    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation as {self.role}"

    @property
    def single_use(self) -> bool:
        """A class shares one link. A teacher's link opens other people's work, so it is spent."""
        return self.role == Role.TEACHER


class Assignment(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    name = models.CharField(_("name"), max_length=200)
    external_id = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    instructions = models.TextField(_("instructions"), blank=True, default="", db_default="")
    template_text = models.TextField(_("template text"), blank=True)
    due_at = models.DateTimeField(_("due date"), null=True, blank=True)
    closes_at = models.DateTimeField(_("cut-off"), null=True, blank=True)
    max_resubmissions = models.PositiveSmallIntegerField(
        _("resubmissions allowed"), null=True, blank=True
    )
    hold_reports = models.BooleanField(
        _("hold results back until the due date"), default=False, db_default=False
    )
    quick_check_matches = models.BooleanField(
        _("let students' quick checks match these papers"), default=False, db_default=False
    )
    exclude_quotations = models.BooleanField(_("exclude quotations"), default=True)
    exclude_bibliography = models.BooleanField(_("exclude the bibliography"), default=True)
    exclude_reworded = models.BooleanField(
        _("exclude reworded and translated passages"), default=False, db_default=False
    )
    min_words = models.PositiveIntegerField(_("smallest match, in words"), default=0)
    store_papers = models.BooleanField(_("keep papers as sources"), default=True)
    search_web = models.BooleanField(_("search the web"), default=True, db_default=True)
    excluded_sites = models.JSONField(_("excluded sites"), default=list, db_default=[], blank=True)
    student_view = models.CharField(
        _("students see"), max_length=10, choices=StudentView, default=StudentView.REPORT
    )
    blind = models.BooleanField(_("blind marking"), default=False)
    # Never shown, so that nobody can work out which pseudonym belongs to which author.
    blind_salt = models.UUIDField(default=uuid.uuid4, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["course", "external_id"],
                condition=~models.Q(external_id=""),
                name="assignment_external_id",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def holds_reports(self) -> bool:
        """At this moment."""
        return self.hold_reports and self.due_at is not None and timezone.now() < self.due_at

    @property
    def student_view_now(self) -> str:
        return StudentView.NOTHING if self.holds_reports else self.student_view


class Author(models.Model):
    """A student or a group within one course. `users` may see the author's work.

    An author stands on an account, a caller's or an LMS's id, or a teacher's word. Otherwise it is
    `guessed`, and only a label: it excuses no match, and makes no paper another's version.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    course = models.ForeignKey(Course, models.CASCADE, related_name="authors")
    key = models.CharField(max_length=255, help_text=_("The caller's id for the student."))
    name = models.CharField(_("name"), max_length=200, blank=True)
    users = models.ManyToManyField(User, blank=True, related_name="authorships")
    guessed = models.BooleanField(
        default=False, db_default=False, help_text=_("Read from a file's name, and not confirmed.")
    )
    merged_into = models.ForeignKey(
        "self",
        models.CASCADE,
        null=True,
        blank=True,
        related_name="aliases",
        help_text=_("Who gets the papers that still come under this key."),
    )
    distinct_from = models.ManyToManyField(
        "self", blank=True, help_text=_("Namesakes who, a teacher has said, are someone else.")
    )
    shared_a_member = models.ManyToManyField("self", blank=True, editable=False)
    """With these it had someone in common, who has since left the course or the school."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "key"], name="one_author")]

    def __str__(self) -> str:
        return self.name or self.key


class Submission(Processed):
    """One file that was handed in. `done` means that it has a report."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    # PROTECT: only `reports.removal` deletes papers, since keys and other reports go with them.
    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="submissions")
    author = models.ForeignKey(Author, models.PROTECT, related_name="submissions")
    document = models.OneToOneField(Document, models.PROTECT, related_name="submission")
    part = models.CharField(
        max_length=255,
        blank=True,
        db_default="",
        default="",
        help_text=_("Tells a paper's several files apart. Each part has its own versions."),
    )
    origin = models.CharField(
        max_length=255,
        blank=True,
        db_default="",
        default="",
        help_text=_("The author's key that it came with, which outlasts a change of author."),
    )
    version = models.PositiveIntegerField(default=1)
    store = models.BooleanField(default=True)
    draft = models.BooleanField(
        default=False,
        db_default=False,
        help_text=_("Though not stored, it is a source within its own assignment."),
    )
    external_id = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    collected = models.BooleanField(
        db_default=False,
        default=False,
        help_text=_("A teacher uploaded it, so its time is not when it was handed in."),
    )

    def __str__(self) -> str:
        return str(self.id)

    @property
    def is_late(self) -> bool:
        due_at = self.assignment.due_at
        return due_at is not None and not self.collected and self.created_at > due_at

    def shares_author(self, other: "Submission") -> bool:
        """For certain."""
        return self.id == other.id or (
            self.author_id == other.author_id and not self.author.guessed
        )


def paper_scope(assignment: Assignment, store: bool, draft: bool = False) -> int:
    if draft and assignment.store_papers and not store:
        return drafts_scope(assignment.id)
    return scope_of(assignment.course_id) if store and assignment.store_papers else NO_SOURCE
