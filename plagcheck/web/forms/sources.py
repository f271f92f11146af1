"""The forms for providers, lists of addresses and repositories."""

from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

from plagcheck.engine.queries.addresses import cited_addresses
from plagcheck.sources import client
from plagcheck.sources.models import Repository, Service
from plagcheck.sources.providers import Provider
from plagcheck.traffic import outbound

MOST_ADDRESSES = 1000


def _service_address(typed: str) -> str:
    address = typed.partition("?")[0].partition("#")[0]
    try:
        outbound.check(address, client.to_services())
    except outbound.Forbidden as refusal:
        raise forms.ValidationError(str(refusal)) from refusal
    return address


class ServiceForm(forms.ModelForm[Service]):
    class Meta:
        model = Service
        fields = ["address", "book", "key", "daily_cap"]
        widgets = {"key": forms.PasswordInput({"autocomplete": "new-password"})}

    def __init__(self, provider: Provider, data: Any = None) -> None:
        super().__init__(data, instance=provider.service, prefix=provider.name)
        self.fields["daily_cap"] = forms.IntegerField(
            label=_("Most queries a day"),
            required=False,
            min_value=1,
            max_value=10**9,
            help_text=_("Empty means %(cap)d. Further searches wait for the next day.")
            % {"cap": provider.default_cap},
        )
        self.fields["key"].validators.append(
            RegexValidator(r"\A[!-~]+\Z", _("A key has no spaces or accents. Copy it again."))
        )
        used = {} if provider.set_by_operator else provider.fields
        for name in ("address", "book", "key"):
            if name in used:
                self.fields[name].help_text = used[name]
                self.fields[name].required = name in provider.required
            else:
                del self.fields[name]
        if "key" in used and provider.service.key:
            self.fields["key"].required = False
            self.fields["key"].help_text = _("A key is saved. Leave this empty to keep it.")
        if provider.style is None:
            del self.fields["daily_cap"]

    def clean_address(self) -> str:
        return _service_address(self.cleaned_data["address"])

    def clean_book(self) -> str:
        return str(self.cleaned_data["book"]).removesuffix(".zim")

    def clean_key(self) -> str:
        return str(self.cleaned_data["key"] or self.instance.key)


class AddressesForm(forms.Form):
    addresses = forms.CharField(
        label=_("Addresses or DOIs, one on each line"),
        widget=forms.Textarea({"rows": 6, "dir": "ltr"}),
        help_text=_("Each site sees that this server reads its page. Links are not followed."),
    )

    def clean_addresses(self) -> list[str]:
        lines = [line.strip() for line in self.cleaned_data["addresses"].splitlines()]
        if len(lines := list(filter(None, lines))) > MOST_ADDRESSES:
            message = _("Give at most %(most)d addresses at a time.")
            raise forms.ValidationError(message % {"most": MOST_ADDRESSES})
        urls = {
            line: client.resolved("", line) or client.resolved("", "".join(cited_addresses(line)))
            for line in lines
            if " " not in line
        }
        if wrong := [line for line in lines if not urls.get(line)]:
            message = _("This line is not one web address or DOI: %(line)s")
            raise forms.ValidationError([message % {"line": line[:200]} for line in wrong[:5]])
        return list(urls.values())


class RepositoryForm(forms.ModelForm[Repository]):
    class Meta:
        model = Repository
        fields = ["url", "set_spec"]
        help_texts = {
            "url": _("Such as https://repository.example.edu/oai/request."),
            "set_spec": _("The code of one collection. Leave it empty to take them all."),
        }

    def clean_url(self) -> str:
        return _service_address(self.cleaned_data["url"])
