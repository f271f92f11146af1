"""What holds for the whole school: its time zone."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from plagcheck.accounts import time_zones
from plagcheck.courses.access import Viewer
from plagcheck.pages.receiving import posted
from plagcheck.pages.viewing import for_administrators
from plagcheck.web.forms.time_zones import SchoolZoneForm


@for_administrators
def school(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = SchoolZoneForm(*posted(request))
    if form.is_valid() and not settings.TIME_ZONE_IS_FIXED:
        time_zones.choose_for_school(form.cleaned_data["time_zone"])
        messages.success(request, _("The school's time zone was saved."))
        return redirect("school")
    context = {
        "form": form,
        "zone": time_zones.chosen_for_school(),
        "zone_is_fixed": settings.TIME_ZONE_IS_FIXED,
    }
    return render(request, "accounts/school.html", context)
