"""Correcting an author's name, and whose papers are whose."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from plagcheck.courses import enrolment
from plagcheck.courses.models import Author, Submission
from plagcheck.pages.forms.uploads import AuthorField
from plagcheck.reviews import attribution


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)


class MergeForm(forms.Form):
    other = AuthorField(
        label=_("Same student as"),
        help_text=_(
            "Their papers stop counting against each other. "
            "If one of the two has an account, that student will see all of them."
        ),
    )

    def __init__(self, *args: Any, author: Author) -> None:
        super().__init__(*args)
        others = enrolment.all_authors(author.course).exclude(id=author.id)
        self.fields["other"].queryset = others  # type: ignore[attr-defined]


class MoveForm(forms.Form):
    papers = forms.ModelMultipleChoiceField(
        Submission.objects.none(), error_messages={"required": _("Tick the papers to move.")}
    )
    to = AuthorField(label=_("Give them to"), required=False, empty_label=_("A new author"))
    new_name = forms.CharField(label=_("The new author's name"), required=False, max_length=200)

    def __init__(self, *args: Any, author: Author) -> None:
        super().__init__(*args)
        others = enrolment.all_authors(author.course).exclude(id=author.id)
        self.fields["to"].queryset = others  # type: ignore[attr-defined]
        self.fields["papers"].queryset = attribution.named_papers(author)  # type: ignore[attr-defined]
