"""The first account, and one's own."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _

from plagcheck.accounts import identities, languages, setup, time_zones
from plagcheck.courses.access import Viewer
from plagcheck.pages.viewing import signed_in
from plagcheck.web.forms.accounts import EmailForm, NewAccountForm, PasswordCheckForm
from plagcheck.web.forms.languages import LanguageForm
from plagcheck.web.forms.time_zones import OwnZoneForm
from plagcheck.web.views import school_sign_in


def first_administrator(request: HttpRequest, secret: str) -> HttpResponse:
    if not setup.is_open(secret):
        return render(request, "accounts/setup.html", status=404)
    form = NewAccountForm(request.POST or None)
    if form.is_valid() and setup.complete(secret, user := form.save(commit=False)):
        # The page's script sends it. Without one, the administrator is asked later.
        if (zone := request.POST.get("time_zone", "")) in time_zones.names():
            time_zones.choose_for_school(zone)
        login(request, user)
        return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


@signed_in
def account(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    user = viewer.user
    password = PasswordChangeForm(user, request.POST if "old_password" in request.POST else None)
    password.fields["old_password"].widget.attrs.pop("autofocus")
    email = EmailForm(request.POST if "email" in request.POST else None, user=user)
    zone = OwnZoneForm(request.POST if "time_zone" in request.POST else None, instance=user)
    if zone.is_valid():
        user.save(update_fields=["time_zone"])
        messages.success(request, _("Your time zone was saved."))
        return redirect("account")
    chosen = request.POST if "language" in request.POST else None
    language = LanguageForm(chosen, initial={"language": user.language})
    if language.is_valid():
        languages.choose(user, language.cleaned_data["language"])
        with translation.override(languages.of(user)):
            messages.success(request, _("Your language was saved."))
        return redirect("account")
    connecting = settings.OIDC_ISSUER and "connect-password" in request.POST
    connect = PasswordCheckForm(request.POST if connecting else None, user=user, prefix="connect")
    if connect.is_valid():
        return school_sign_in.start_connecting(request, user)
    if password.is_valid():
        update_session_auth_hash(request, password.save())
        messages.success(request, _("Your password was changed, and other devices signed out."))
        return redirect("account")
    if email.is_valid():
        user.email_confirmed &= "email" not in email.changed_data
        user.email = email.cleaned_data["email"]
        user.save(update_fields=["email", "email_confirmed"])
        messages.success(request, _("Your e-mail address was saved."))
        return redirect("account")
    context = {
        "password": password,
        "email": email if settings.EMAIL_CONFIGURED else None,
        "zone": zone,
        "language_form": language,
        "connect": connect if settings.OIDC_ISSUER else None,
        "connected": identities.is_connected(user),
    }
    return render(request, "accounts/account.html", context)
