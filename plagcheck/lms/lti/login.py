"""The two legs of a launch: the platform's login request, and its signed answer.

A launch counts only in the browser that began it. That browser holds a proof, in a partitioned
cookie or, where a frame gets no cookies, in the storage that the platform's own window offers.
"""

import secrets
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Self
from urllib.parse import urlencode

from django.core import signing
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from plagcheck.accounts import languages
from plagcheck.lms.lti import launches, verification
from plagcheck.lms.lti.claims import Launch
from plagcheck.lms.lti.framing import expired, framed
from plagcheck.lms.lti.services import PROTOCOL
from plagcheck.lms.lti.verification import untrusted
from plagcheck.lms.models import Platform
from plagcheck.lms.wire import Malformed, url_of
from plagcheck.pages.addresses import site_url
from plagcheck.traffic import call_log

LIFETIME = timedelta(minutes=10)  # leaves time to click "open in a new window"
_SALT = "lti.login"


@dataclass(frozen=True, slots=True)
class State:
    """Signed and not stored, so that a login request, which anyone can send, writes no row."""

    platform_id: str
    nonce: str
    storage_target: str

    @classmethod
    def read(cls, text: str) -> Self:
        try:
            return cls(**signing.loads(text, salt=_SALT, max_age=LIFETIME))
        except signing.BadSignature as error:
            raise expired() from error

    def write(self) -> str:
        return signing.dumps(asdict(self), salt=_SALT)

    @property
    def proof_name(self) -> str:
        return f"__Host-lti-{self.nonce}"

    @property
    def proof(self) -> str:
        return salted_hmac(f"{_SALT}.proof", self.nonce, algorithm="sha256").hexdigest()


@framed
@require_http_methods(["GET", "POST"])
def login(request: HttpRequest) -> HttpResponse:
    asked = request.POST or request.GET
    if not (asked.get("iss") and asked.get("login_hint")):
        raise Malformed("iss, login_hint: Field required")
    client_ids = [client_id for client_id in asked.getlist("client_id") if client_id]
    platform = verification.registered(asked.get("iss", ""), client_ids)
    state = State(str(platform.id), secrets.token_hex(16), asked.get("lti_storage_target", ""))
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": url_of(request, "lti-launch"),
        "state": state.write(),
        "nonce": state.nonce,
        **{hint: asked[hint] for hint in ("login_hint", "lti_message_hint") if hint in asked},
    }
    joint = "&" if "?" in platform.authorization_url else "?"
    onward = platform.authorization_url + joint + urlencode(query)

    response: HttpResponse
    if state.storage_target or request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame"):
        # The page finds out where the proof can be kept before it goes on, since some platforms
        # answer a login only once.
        again = asked.copy()
        again.pop("lti_storage_target", None)
        context = {"state": state, "platform": platform, "onward": onward}
        response = render(request, "lms/login.html", {**context, "again": again.urlencode()})
    else:
        response = redirect(onward)
    _set_proof(response, state, state.proof, LIFETIME)
    return response


@framed
@require_POST
def launch(request: HttpRequest) -> HttpResponseBase:
    if error := request.POST.get("error"):
        cause = f"{error} {request.POST.get('error_description', '')}".strip()
        raise untrusted(_("The LMS refused the launch: %.150s") % cause)
    state = State.read(request.POST.get("state", ""))
    platform = Platform.objects.filter(id=state.platform_id, enabled=True).first()
    if platform is None:
        raise expired()
    message = Launch.read(verification.verify(platform, request.POST.get("id_token", "")))
    languages.activate(message.locale)
    if message.nonce != state.nonce:
        raise untrusted(_("The LMS's message answers another login."))
    if not _began_here(request, state):
        if state.storage_target and "proof" not in request.POST:
            context = {"state": state, "platform": platform, "posted": request.POST}
            return render(request, "lms/confirm.html", context)
        raise untrusted(
            _("This browser did not begin this launch, or keeps no cookies. Open it again.")
        )
    deployment = verification.deployment_of(platform, message)
    if not verification.spend("nonce", state.nonce):
        raise untrusted(_("This launch has been used. Open it again from your course."))

    response = launches.answer(request, deployment, message)
    call_log.record(PROTOCOL, "POST", f"{request.path} ({platform}: {message.type})", 200)
    _set_proof(response, state, "", timedelta())
    return response


def _began_here(request: HttpRequest, state: State) -> bool:
    shown = request.COOKIES.get(state.proof_name, "")
    # Whoever begins a login knows its proof, and could post it from a site of their own.
    if not shown and request.headers.get("Origin") == site_url(request):
        shown = request.POST.get("proof", "")
    return constant_time_compare(shown, state.proof)


def _set_proof(response: HttpResponseBase, state: State, value: str, lifetime: timedelta) -> None:
    response.set_cookie(state.proof_name, value, max_age=lifetime, secure=True)
    # Python's cookies learn the attribute Partitioned only in 3.14.
    response.cookies[state.proof_name]["samesite"] = "None; Partitioned"
