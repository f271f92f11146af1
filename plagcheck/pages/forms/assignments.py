"""An assignment's settings."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from plagcheck.corpus.sites import site_named
from plagcheck.courses import deadlines
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment
from plagcheck.extract import ExtractError, extract
from plagcheck.extract.limits import check_size
from plagcheck.operations.stored_messages import translated
from plagcheck.reviews import actions

MAX_SMALLEST_MATCH = 1000  # beyond this, a slip of the finger would hide whole copied essays
MAX_INSTRUCTIONS = 20_000
MAX_RESUBMISSIONS = 1000


def template_in(file: "UploadedFile[bytes]") -> str:
    """Raises ExtractError."""
    check_size(file.size or 0)
    return extract(file.read(), file.name or "").text.strip()


class SitesField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        try:
            return sorted(set(map(site_named, super().clean(value).replace(",", " ").split())))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error


class AssignmentForm(forms.ModelForm[Assignment]):
    template_file = forms.FileField(
        label=_("Or take the template from a file"),
        required=False,
        help_text=_("Its text replaces the text above."),
    )
    instructions = forms.CharField(
        label=_("Instructions"),
        required=False,
        max_length=MAX_INSTRUCTIONS,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
        help_text=_("Students read them where they hand in."),
    )
    max_resubmissions = forms.IntegerField(
        label=_("Resubmissions allowed"),
        required=False,
        min_value=0,
        max_value=MAX_RESUBMISSIONS,
        help_text=_(
            "Leave it empty for no limit. Each file after a student's first counts, "
            "unless it could not be read."
        ),
    )
    min_words = forms.IntegerField(
        label=_("Smallest match, in words"),
        min_value=0,
        max_value=MAX_SMALLEST_MATCH,
        initial=0,
        help_text=_("Shorter matches are shown but not scored. 0 scores all that are found."),
    )
    excluded_sites = SitesField(
        label=_("Excluded sites"),
        required=False,
        max_length=20_000,
        widget=forms.Textarea({"rows": 2, "dir": "ltr"}),
        help_text=_("One on each line, such as example.org. Its matches are shown but not scored."),
    )

    class Meta:
        model = Assignment
        fields = [
            "name",
            "instructions",
            "due_at",
            "closes_at",
            "max_resubmissions",
            "student_view",
            "hold_reports",
            "quick_check_matches",
            "blind",
            "template_text",
            "exclude_quotations",
            "exclude_bibliography",
            "exclude_reworded",
            "min_words",
            "store_papers",
            "search_web",
            "excluded_sites",
        ]
        widgets = {
            "due_at": forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
            "closes_at": forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
            "template_text": forms.Textarea({"rows": 4}),
        }
        help_texts = {
            "student_view": _(
                "Students never see each other's names or texts. "
                "Their quick checks show no more than this either."
            ),
            "hold_reports": _(
                "Until then, students see only that their work was received, "
                "and their quick checks are off."
            ),
            "quick_check_matches": _(
                "A student could then edit a classmate's text until it no longer matches."
            ),
            "blind": _("Codes replace authors and file names, until you turn this off."),
            "template_text": _("The question, or a form to fill in. It is never scored."),
            "search_web": _(
                "If the school has turned it on. When this is off, no word of these papers is "
                "sent out."
            ),
            "exclude_reworded": _(
                "They are still shown. Choose this if the task is to translate or retell a text."
            ),
            "store_papers": _(
                "When this is off, no other paper is compared with these, not even a classmate's."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        zone = {"zone": timezone.get_current_timezone_name().replace("_", " ")}
        due = _("In %(zone)s time. Later work is accepted, and marked as late.")
        cut_off = _("In %(zone)s time. After it, only a teacher can add a paper.")
        self.fields["due_at"].help_text = due % zone
        self.fields["closes_at"].help_text = cut_off % zone

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            chosen = Assignment(**{name: self.cleaned_data[name] for name in self.Meta.fields})
            for name, complaint in deadlines.contradictions(chosen).items():
                self.add_error(name, complaint)

    def clean_instructions(self) -> str:
        return str(self.cleaned_data["instructions"]).replace("\r\n", "\n")

    def clean_template_text(self) -> str:
        return str(self.cleaned_data["template_text"]).replace("\r\n", "\n")

    def clean_template_file(self) -> None:
        if file := self.cleaned_data["template_file"]:
            try:
                self.cleaned_data["template_text"] = template_in(file)
            except ExtractError as error:
                raise forms.ValidationError(translated(error.message)) from error

    def apply(self, viewer: Viewer) -> set[str]:
        """Change an existing assignment, its reports and its audit trail. Says what changed."""
        settings = {name: self.cleaned_data[name] for name in self.Meta.fields}
        return actions.configure(viewer, self.instance, **settings)
