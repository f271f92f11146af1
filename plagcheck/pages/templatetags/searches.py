"""Says what a paper was compared with, or will be."""

from typing import Any

from django import template
from django.utils.translation import gettext_lazy as _

from plagcheck.corpus import sites
from plagcheck.courses.models import Assignment, Submission
from plagcheck.reports import searches
from plagcheck.sources import providers

register = template.Library()
register.filter("within", sites.is_within)

_NAMES = {
    "papers": _("papers"),
    "library": _("library"),
    "web": _("web"),
    "meaning": _("meaning"),
}
_STATUSES = {
    "planned": _("Will be searched"),
    "done": _("Searched"),
    "pending": _("Pending"),
    "failed": _("Failed"),
    "off": _("Not searched"),
}


@register.inclusion_tag("parts/searches.html")
def searched(submission: Submission) -> dict[str, Any]:
    """A search of Wikipedia alone must not read as one of the whole web."""
    found = searches.of(submission)
    asked = {name for search in found for name in search.providers}
    labels = ", ".join(str(kind.label) for kind in providers.PROVIDERS if kind.name in asked)
    names = _NAMES | ({"web": _("web (%(providers)s)") % {"providers": labels}} if labels else {})
    return _context({search.name: search.status for search in found}, names)


@register.inclusion_tag("parts/searches.html")
def to_be_searched(assignment: Assignment | None) -> dict[str, Any]:
    """With no assignment, for a quick check."""
    planned = [*searches.FIRST, *searches.planned(assignment or Assignment())]
    context = _context({name: "planned" if name in planned else "off" for name in _NAMES})
    used = providers.turned_on().values() if "web" in planned else []
    return context | {
        "providers": [provider.label for provider in used if provider.style],
        "reads_cited": any(provider.style is None for provider in used),
    }


@register.inclusion_tag("report/parts/search_notices.html")
def search_notices(submission: Submission, reviewing: bool) -> dict[str, Any]:
    """A reason can name the school's servers, so only a reviewer reads it."""
    notices = [
        (_NAMES[search.name], search.status, search.reason if reviewing else "")
        for search in searches.of(submission)
    ]
    return {"notices": notices}


def _context(statuses: dict[str, str], names: dict[str, Any] = _NAMES) -> dict[str, Any]:
    """The searches are grouped by status, so that the usual case takes one short line."""
    groups = [
        (status, label, [names[name] for name in statuses if statuses[name] == status])
        for status, label in _STATUSES.items()
    ]
    return {"groups": [group for group in groups if group[2]]}
