"""Forgotten passwords: a link by e-mail, or from an administrator."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from plagcheck.operations.sign_in import may_use_password
from plagcheck.operations.throttle import Limit, client_address
from plagcheck.pages.addresses import site_url
from plagcheck.pages.receiving import posted

# A whole school may share one network address; one mailbox needs only a few tries.
PER_CLIENT = Limit("resets-by-client", 100, timedelta(hours=1))
PER_MAILBOX = Limit("resets-by-mailbox", 3, timedelta(hours=1))

choose = PasswordResetConfirmView.as_view(
    template_name="accounts/choose_password.html", post_reset_login=True, success_url="/"
)


class ResetForm(PasswordResetForm):
    def get_users(self, email: str) -> Iterator[Any]:
        return filter(may_use_password, super().get_users(email))


def forgotten(request: HttpRequest) -> HttpResponse:
    form = ResetForm(*posted(request)) if settings.EMAIL_CONFIGURED else None
    if form is None or not form.is_valid():
        return render(request, "accounts/forgotten.html", {"form": form})
    address, complaint = form.cleaned_data["email"], _("Too many links were asked for.")
    PER_CLIENT.count(client_address(request), complaint)
    PER_MAILBOX.count(address.casefold(), complaint)
    form.save(
        subject_template_name="accounts/reset_subject.txt",
        email_template_name="accounts/reset_mail.txt",
        extra_email_context={"site_url": site_url(request)},
        request=request,
    )
    # The same answer whether or not the address is known.
    return render(request, "accounts/forgotten.html", {"sent": True})
