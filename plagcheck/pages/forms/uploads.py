"""Files, or pasted text."""

import io
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts.models import User
from plagcheck.courses import enrolment
from plagcheck.courses.models import Assignment, Author, Submission
from plagcheck.reports import intake
from plagcheck.reports.bundles import Upload


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        # An empty file is let through, and fails later with a reason like any other bad one.
        return list(data or [])


class AuthorField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **options: Any) -> None:
        super().__init__(Author.objects.none(), **options)

    def label_from_instance(self, obj: Author) -> str:
        """Tells a student from the namesake that a file's name has made."""
        return _("%s (from a file name)") % obj if obj.guessed else str(obj)


class UploadForm(forms.Form):
    many = True

    files = FilesField(label=_("Files"), required=False)  # type: ignore[assignment]
    title = forms.CharField(label=_("Title"), required=False, max_length=200)
    text = forms.CharField(
        label=_("Text"), required=False, strip=False, widget=forms.Textarea({"rows": 8})
    )

    def clean(self) -> None:
        if self.errors:
            return
        count = len(self.uploads())
        if not count:
            raise forms.ValidationError(_("Choose a file, or paste some text."))
        if count > 1 and not self.many:
            raise forms.ValidationError(_("Send one file, or one pasted text, at a time."))

    def uploads(self) -> list[Upload]:
        found = [(file, file.name) for file in self.cleaned_data["files"]]
        if self.cleaned_data["text"].strip():
            title = self.cleaned_data["title"].replace("/", " ") or _("Pasted text")
            found.append((io.BytesIO(self.cleaned_data["text"].encode()), f"{title}.txt"))
        return found


class OwnWorkForm(UploadForm):
    """A student's one file, as their own or as one of their groups'."""

    many = False

    group = forms.ModelChoiceField(
        Author.objects.none(), label=_("Hand in as"), required=False, empty_label=_("Myself")
    )

    additional = forms.BooleanField(
        label=_("Add this file to what I have handed in"),
        required=False,
        help_text=_("For an appendix, say. Otherwise it is the next version of your paper."),
    )

    def __init__(
        self, *args: Any, groups: QuerySet[Author], is_resubmission: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.is_resubmission = is_resubmission
        self.fields["group"].queryset = groups  # type: ignore[attr-defined]
        self.has_groups = groups.exists()

    def hand_in(self, assignment: Assignment, user: User) -> Submission:
        ((file, name),) = self.uploads()
        author = self.cleaned_data["group"] or enrolment.author_for(assignment.course, user)
        part = enrolment.part_for(assignment, author, name, self.cleaned_data["additional"])
        return intake.submit(assignment, author, file, name, part=part, submitted_by=user)


class CollectedWorkForm(UploadForm):
    author = AuthorField(
        label=_("Author"),
        required=False,
        empty_label=_("Read from the file names"),
        help_text=_(
            "Names are read from Moodle's and Canvas's exports. Any other file is named after "
            "itself or its folder, and counts as a new student's. To add a version, choose its "
            "author."
        ),
    )

    def __init__(self, *args: Any, authors: QuerySet[Author], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["author"].queryset = authors  # type: ignore[attr-defined]
        self.fields["title"].label = _("Author's name")

    def clean(self) -> None:
        super().clean()
        named = self.cleaned_data.get("title") or self.cleaned_data.get("author")
        if self.cleaned_data.get("text", "").strip() and not named:
            self.add_error("title", _("Say whose text this is."))


class StaffCheckForm(UploadForm):
    store = forms.BooleanField(
        label=_("Keep as sources"),
        required=False,
        help_text=_(
            "Compares these files with each other and with later papers. "
            "Leave it off for a draft that its author will hand in."
        ),
    )
