"""One's notices, and how to be told of them."""

from django import forms
from django.conf import settings as site_settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.courses import naming
from plagcheck.courses.access import Viewer
from plagcheck.notices import preferences, reading
from plagcheck.notices.models import Topic, Way
from plagcheck.pages import listing
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import signed_in


@signed_in
def latest(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    opened_at = timezone.now()
    page = listing.page_of(request, reading.visible(viewer).order_by("-created_at", "id"))
    rows = [
        (reading.message(viewer, notice), paper and naming.author_label(viewer, paper))
        for notice in page
        for paper in [notice.submission]
    ]
    reading.mark_read(viewer.user.notices.filter(created_at__lte=opened_at))
    return render(request, "notices/list.html", {"page": page, "rows": rows})


@signed_in
def settings(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    teaches = viewer.is_staff or viewer.managed_courses().exists()
    form = forms.Form(*posted(request), initial=preferences.of(viewer.user))
    for topic in Topic if teaches else (Topic.FAILED, Topic.FEEDBACK):
        form.fields[topic.value] = forms.ChoiceField(label=topic.label, choices=Way.choices)
    if form.is_valid():
        preferences.choose(viewer.user, form.cleaned_data)
        messages.success(request, _("Your choices were saved."))
        return redirect("notice-settings")
    context = {"form": form, "mail_is_set_up": site_settings.EMAIL_CONFIGURED}
    return render(request, "notices/settings.html", context)
