"""Choosing a time zone, for the school or for oneself."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts import time_zones
from plagcheck.accounts.models import User


class SchoolZoneForm(forms.Form):
    """Until a zone is chosen, the page's script offers the browser's."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        chosen = time_zones.chosen_for_school()
        self.fields["time_zone"] = forms.ChoiceField(
            label=_("The school's time zone"),
            choices=[("", _("Not chosen yet")), *time_zones.choices(chosen)],
            initial=chosen,
            widget=forms.Select({"data-browser-zone": True}),
            help_text=_(
                "Times are typed and shown in it, unless a person chooses their own. "
                "A deadline that is already set stays the same moment."
            ),
        )


class OwnZoneForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["time_zone"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        schools = _("The school's (%(zone)s)") % {"zone": time_zones.of(None).key.replace("_", " ")}
        self.fields["time_zone"] = forms.ChoiceField(
            label=_("Time zone"),
            required=False,
            choices=[("", schools), *time_zones.choices(self.instance.time_zone)],
            help_text=_("You see and type every time in this zone."),
        )
