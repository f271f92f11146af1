"""A teacher attaches the tool to an LMS's assignment, or adds it to a course as a link."""

import secrets
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any

from django import forms
from django.core import signing as sealing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from plagcheck.accounts import languages
from plagcheck.courses.models import Assignment, Role
from plagcheck.lms.lti import places, services, signing, visits
from plagcheck.lms.lti.claims import CLAIM, CUSTOM_PARAMETERS, DEEP_LINK_CLAIM, Launch
from plagcheck.lms.lti.framing import ANYWHERE, expired, forbidden, framed
from plagcheck.lms.models import Deployment
from plagcheck.lms.wire import NAME_LENGTH, Malformed, external_id, url_of
from plagcheck.operations import csp
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import outbound

PROCESSOR, LINK = "ltiAssetProcessor", "ltiResourceLink"
LIFETIME = timedelta(hours=1)
_SALT = "lti.deep-linking"


@dataclass(frozen=True, slots=True)
class Request:
    """What the launch asked, carried through the teacher's form under our seal."""

    deployment_id: str
    item_type: str
    return_url: str
    data: Any
    notice_service_url: str
    visit: str
    """Set if the assignment is in use already, so that the choices apply to it too."""
    locale: str = ""


class Choices(places.FirstSettings):
    title = forms.CharField(label=gettext_lazy("Title"), max_length=NAME_LENGTH)
    field_order = ["title"]


def begin(request: HttpRequest, deployment: Deployment, launch: Launch) -> HttpResponse:
    if not launch.may_attach:
        raise forbidden(_("Only the teachers of this course can add the similarity check."))
    if launch.deep_linking is None:
        raise Malformed(_("It has no deep linking settings."))
    accepted = [kind for kind in (PROCESSOR, LINK) if kind in launch.deep_linking.accept_types]
    if not accepted:
        raise Refused(400, "unsupported", _("This place in the LMS accepts no LTI tool."))
    if accepted[0] == PROCESSOR and launch.notices is None:
        raise Malformed(_("Turn on the Platform Notification Service for this tool in the LMS."))

    known, visit = None, ""
    if launch.role == Role.TEACHER and launch.context:
        viewer, _course = places.enter(deployment, launch)
        if launch.activity and accepted[0] == PROCESSOR:
            key = external_id(places.ACTIVITY, launch.activity.id)
            known = viewer.taught_assignments().filter(external_id=key).first()
            visit = visits.begin(viewer, known) if known else ""
    asked = Request(
        str(deployment.id),
        accepted[0],
        launch.deep_linking.deep_link_return_url,
        launch.deep_linking.data,
        launch.notices.platform_notification_service_url if launch.notices else "",
        visit,
        launch.locale,
    )
    title = _("Similarity check") if asked.item_type == PROCESSOR else ""
    return _form_page(request, asked, Choices(instance=known, initial={"title": title}))


@framed
@require_POST
def attach(request: HttpRequest) -> HttpResponse:
    try:
        fields = sealing.loads(request.POST.get("asked", ""), salt=_SALT, max_age=LIFETIME)
    except sealing.BadSignature as error:
        raise expired() from error
    asked = Request(**fields)
    languages.activate(asked.locale)
    deployment = Deployment.objects.filter(id=asked.deployment_id).first()
    if deployment is None or not deployment.allowed:
        raise expired()
    form = Choices(request.POST, instance=Assignment())
    if form.is_valid() and asked.item_type == PROCESSOR:
        # First, or the LMS would show a check that never hears of any submission.
        try:
            services.subscribe(deployment, asked.notice_service_url, url_of(request, "lti-notices"))
        except outbound.Failure as failure:
            complaint = _("The LMS did not agree to send submissions, so nothing was added. %s")
            form.add_error(None, complaint % failure)
    if form.errors:
        return _form_page(request, asked, form)

    title = form.cleaned_data.pop("title")
    if asked.visit:
        visits.resume(asked.visit).configure(form.cleaned_data)
    item = {
        "type": asked.item_type,
        "title": title,
        "url": url_of(request, "lti-launch"),
        "custom": {**CUSTOM_PARAMETERS, **form.as_custom()},
    }
    context = {"action": asked.return_url, "jwt": _response(deployment, asked, item)}
    page = render(request, "lms/return.html", context)
    return csp.allow(page, framed_by=[ANYWHERE], posts_to=[asked.return_url])


def _form_page(request: HttpRequest, asked: Request, form: Choices) -> HttpResponse:
    context = {
        "form": form,
        "asked": sealing.dumps(asdict(asked), salt=_SALT),
        "is_processor": asked.item_type == PROCESSOR,
    }
    return render(request, "lms/attach.html", context)


def _response(deployment: Deployment, asked: Request, item: dict[str, Any]) -> str:
    claims = {
        "iss": deployment.platform.client_id,
        "aud": deployment.platform.issuer,
        "nonce": secrets.token_hex(16),
        f"{CLAIM}deployment_id": deployment.lti_id,
        f"{CLAIM}version": "1.3.0",
        f"{CLAIM}message_type": "LtiDeepLinkingResponse",
        f"{DEEP_LINK_CLAIM}content_items": [item],
    }
    if asked.data is not None:
        claims[f"{DEEP_LINK_CLAIM}data"] = asked.data
    return signing.sign(claims)
