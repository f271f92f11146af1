"""Choosing one's language."""

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _


class LanguageForm(forms.Form):
    language = forms.ChoiceField(
        label=_("Language"),
        required=False,
        choices=[("", _("The browser's language")), *settings.LANGUAGES],
        help_text=_(
            "For pages and mail. The translations were made by a language model, and no "
            "translator has checked them."
        ),
    )
