"""What an address asks of a list. A value that makes no sense is left out, not refused."""

from django import forms
from django.http import QueryDict

from plagcheck.reviews import inbox


class SearchForm(forms.Form):
    search = forms.CharField(required=False, max_length=200)


class FiltersForm(SearchForm):
    course = forms.UUIDField(required=False)
    state = forms.ChoiceField(required=False, choices=[(key, key) for key in inbox.STATES])
    band = forms.TypedChoiceField(required=False, coerce=int, choices=[(n, n) for n in inbox.BANDS])
    sort = forms.ChoiceField(
        required=False, choices=[(sign + key, key) for key in inbox.SORTS for sign in ("", "-")]
    )
    versions = forms.BooleanField(required=False)


def search_in(query: QueryDict) -> str:
    form = SearchForm(query)
    return str(form.cleaned_data["search"]) if form.is_valid() else ""


def filters_in(query: QueryDict) -> inbox.Filters:
    form = FiltersForm(query)
    form.is_valid()
    return inbox.Filters(**{name: v for name, v in form.cleaned_data.items() if v != ""})
