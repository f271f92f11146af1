"""The administrator's forms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from plagcheck.lms.lti.registration import check_address
from plagcheck.lms.models import Platform
from plagcheck.traffic import outbound


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name of the LMS"), max_length=100)


class PlatformForm(forms.ModelForm[Platform]):
    class Meta:
        model = Platform
        fields = [
            "name",
            "issuer",
            "client_id",
            "authorization_url",
            "token_url",
            "key_set_url",
            "token_audience",
            "allowed_deployments",
            "enabled",
        ]
        help_texts = {
            "issuer": _("Also called the platform ID. It must match letter for letter."),
            "authorization_url": _("Also called the OpenID Connect authentication endpoint."),
            "key_set_url": _("Also called the JWKS URL."),
            "token_audience": _("Leave it empty unless the LMS shows an OAuth2 audience."),
            "allowed_deployments": _(
                "Separated by spaces. When empty, every deployment of this client ID is let in."
            ),
            "enabled": _("When this is off, launches and submissions from the LMS are refused."),
        }

    def clean(self) -> dict[str, Any] | None:
        for name in ("authorization_url", "token_url", "key_set_url"):
            try:
                if name in self.cleaned_data:
                    check_address(self.cleaned_data[name])
            except outbound.Forbidden as refusal:
                self.add_error(name, str(refusal))
        return super().clean()
