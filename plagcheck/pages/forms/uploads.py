"""Files, or pasted text."""

import io
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from plagcheck.courses.models import Author
from plagcheck.reports.bundles import Upload


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        # An empty file is let through, and fails later with a reason like any other bad one.
        return list(data or [])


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

    def __init__(self, *args: Any, groups: QuerySet[Author], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["group"].queryset = groups  # type: ignore[attr-defined]
        self.has_groups = groups.exists()


class CollectedWorkForm(UploadForm):
    author = forms.ModelChoiceField(
        Author.objects.none(),
        label=_("Author"),
        required=False,
        empty_label=_("Read from the file names"),
        help_text=_(
            "Names are read from Moodle's and Canvas's exports. Any other file is named after "
            "itself or its folder, and a later file of that name is its next version."
        ),
    )

    def __init__(self, *args: Any, authors: QuerySet[Author], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["author"].queryset = authors  # type: ignore[attr-defined]
        self.fields["title"].label = _("Author's name")

    def clean(self) -> None:
        super().clean()
        # Two nameless texts would pass for drafts by one author, and not be compared.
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
