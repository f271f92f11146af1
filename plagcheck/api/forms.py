"""The forms of the administrator's pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Course
from plagcheck.traffic import outbound
from plagcheck.traffic.models import URL_LENGTH


class IntegrationForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=200, help_text=_("The system that will call, such as an LMS.")
    )


class TokenForm(forms.Form):
    prefix = "token"

    name = forms.CharField(label=_("What it is for"), max_length=200)
    read_only = forms.BooleanField(label=_("May only read"), required=False)
    courses: "forms.ModelMultipleChoiceField[Course]" = forms.ModelMultipleChoiceField(
        None,
        label=_("Limit to courses"),
        required=False,
        help_text=_("Choose none for all that this account reaches, now and later."),
    )

    def __init__(self, holder: Viewer, data: Any = None) -> None:
        super().__init__(data)
        courses = holder.courses().filter(personal=False).order_by("name")
        if courses.exists():
            self.fields["courses"].queryset = courses  # type: ignore[attr-defined]
        else:
            # Kept, so that a limit to a course that has just gone is refused and not dropped.
            self.fields["courses"] = forms.ModelMultipleChoiceField(
                courses, required=False, widget=forms.MultipleHiddenInput
            )


class WebhookForm(forms.Form):
    prefix = "webhook"

    url = forms.CharField(
        label=_("Address"),
        max_length=URL_LENGTH,
        widget=forms.URLInput,
        help_text=_("Gets a signed message when a report is done, changes or fails."),
    )

    def clean_url(self) -> str:
        url: str = self.cleaned_data["url"]
        try:
            outbound.check(url)
        except outbound.Forbidden as error:
            raise forms.ValidationError(str(error)) from error
        return url
