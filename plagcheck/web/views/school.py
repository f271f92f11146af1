"""What holds for the whole school: its time zone, its mail and its sign-in."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.accounts import time_zones
from plagcheck.courses.access import Viewer
from plagcheck.notices import mail
from plagcheck.pages.receiving import posted
from plagcheck.pages.traffic_log import LOG_ROWS
from plagcheck.pages.viewing import for_administrators
from plagcheck.web import openid
from plagcheck.web.forms.time_zones import SchoolZoneForm


@for_administrators
def school(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = SchoolZoneForm(*posted(request))
    if form.is_valid() and not settings.TIME_ZONE_IS_FIXED:
        time_zones.choose_for_school(form.cleaned_data["time_zone"])
        messages.success(request, _("The school's time zone was saved."))
        return redirect("school")
    # The address of a mail about a paper would say who wrote it.
    mails = mail.CHANNEL.deliveries().exclude(submission__assignment__blind=True)
    context = {
        "form": form,
        "zone": time_zones.chosen_for_school(),
        "zone_is_fixed": settings.TIME_ZONE_IS_FIXED,
        "mail_host": settings.EMAIL_CONFIGURED and settings.EMAIL_HOST,
        "public_url": settings.PUBLIC_URL,
        "issuer": settings.OIDC_ISSUER,
        "domains": settings.OIDC_DOMAINS,
        "open": settings.OIDC_OPEN,
        "only": settings.OIDC_ONLY,
        "url": openid.redirect_uri(request),
        "deliveries": mails.order_by("-created_at")[:LOG_ROWS],
    }
    return render(request, "accounts/school.html", context)


@require_POST
@for_administrators
def try_mail(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if mail.reaches(viewer.user):
        mail.send_trial(viewer.user)
        messages.success(request, _("A mail is on its way to you. The list shows how it fares."))
    else:
        messages.error(request, _("First set up mail, and give your account an e-mail address."))
    return redirect("school")


@require_POST
@for_administrators
def try_sign_in(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        messages.error(request, _("First name a provider in PLAGCHECK_OIDC_ISSUER."))
    elif cause := openid.check():
        messages.error(request, _("The provider cannot be used. %(cause)s") % {"cause": cause})
    else:
        messages.success(request, _("The provider answers. Connect your account to try the rest."))
    return redirect("school")
