"""Notices by e-mail, as recorded deliveries. A mail is written at the moment that it is sent."""

import smtplib
from email.utils import parseaddr

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from plagcheck.accounts import languages
from plagcheck.accounts.models import User
from plagcheck.corpus.originals import printable
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.notices import preferences, reading
from plagcheck.notices.models import Notice, Way
from plagcheck.traffic.deliveries import Attempt, Channel, Headers
from plagcheck.traffic.models import Delivery

_SERVER = "smtp"  # one receiver for all mail, so a server that is down is asked once in a while
_TRIAL = "trial"


def reaches(user: User) -> bool:
    return bool(settings.EMAIL_CONFIGURED and user.email and user.is_active)


def record(user: User, event: str, submission: Submission | None = None) -> Delivery:
    return CHANNEL.record(_SERVER, f"mailto:{user.email}", event, {}, submission=submission)


def send_trial(user: User) -> Delivery:
    return record(user, _TRIAL)


def _write(delivery: Delivery) -> Headers | None:
    """None if it is no longer wanted, or no longer theirs to know."""
    if not settings.EMAIL_CONFIGURED:
        return None
    if delivery.event == _TRIAL:
        reader = User.objects.filter(email=delivery.url.removeprefix("mailto:")).first()
        with translation.override(languages.of(reader)):
            delivery.body = _("Mail from plagcheck reaches you.")
            return {"Subject": _("A trial from plagcheck")}
    notice = Notice.objects.filter(delivery=delivery).select_related("user").first()
    if not (notice and reaches(user := notice.user)):
        return None
    viewer = Viewer(user)
    wanted = preferences.of(user)[notice.topic] == Way.MAIL
    if not (wanted and reading.visible(viewer).filter(id=notice.id).exists()):
        return None
    delivery.url = f"mailto:{user.email}"
    context = {"site": settings.PUBLIC_URL, "off": reverse("notice-settings")}
    with translation.override(languages.of(user)):
        message = reading.message(viewer, notice)
        delivery.body = render_to_string(
            "notices/mail.txt", {"message": message, **context}
        ).strip()
    return {"Subject": " ".join(message.text.split())}


def _send(delivery: Delivery, headers: Headers) -> Attempt:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    extra = {"Auto-Submitted": "auto-generated", "Message-ID": f"<{delivery.id.hex}@{domain}>"}
    to = [delivery.url.removeprefix("mailto:")]
    try:
        EmailMessage(headers["Subject"], delivery.body, to=to, headers=extra).send()
    except smtplib.SMTPRecipientsRefused as refusal:
        ((code, reason),) = refusal.recipients.values()
        return Attempt(code, _answer(code, reason), final=code >= 500)
    except smtplib.SMTPDataError as refusal:
        code = refusal.smtp_code
        return Attempt(code, _answer(code, refusal.smtp_error), final=code >= 500)
    except smtplib.SMTPResponseException as refusal:
        # A wrong password or sender: the mail waits for the operator to mend it.
        code = refusal.smtp_code
        return Attempt(code, _answer(code, refusal.smtp_error), overloaded=True)
    except OSError as error:
        cause = error.strerror or str(error) or type(error).__name__
        return Attempt(0, _("The mail server could not be used: %s") % cause, overloaded=True)
    return Attempt(250)


def _answer(code: int, reason: bytes | str) -> str:
    text = reason.decode(errors="replace") if isinstance(reason, bytes) else reason
    message = _("The mail server answered %(code)d: %(text)s")
    return message % {"code": code, "text": printable(text, 200)}


CHANNEL = Channel("mail", _write, send=_send)
