"""Where each kind of verified launch leads."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from plagcheck.lms.lti import deep_linking, groups, places, services, visits
from plagcheck.lms.lti.claims import Launch
from plagcheck.lms.lti.framing import forbidden
from plagcheck.lms.models import Deployment
from plagcheck.lms.wire import Malformed, url_of
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import outbound


def answer(request: HttpRequest, deployment: Deployment, launch: Launch) -> HttpResponse:
    match launch.type:
        case "LtiResourceLinkRequest":
            return _assignment(deployment, launch)
        case "LtiDeepLinkingRequest":
            return deep_linking.begin(request, deployment, launch)
        case "LtiAssetProcessorSettingsRequest":
            return _settings(request, deployment, launch)
        case "LtiReportReviewRequest":
            return _review(deployment, launch)
        case other:
            message = _("plagcheck does not handle messages of the type %.80s.") % other
            raise Refused(400, "unsupported", message)


def _assignment(deployment: Deployment, launch: Launch) -> HttpResponse:
    viewer, course = places.enter(deployment, launch)
    assignment = places.assignment_of(course, places.LINK, launch.resource_link, launch)
    return redirect("lti-assignment", visits.begin(viewer, assignment))


def _settings(request: HttpRequest, deployment: Deployment, launch: Launch) -> HttpResponse:
    viewer, course = places.enter(deployment, launch)
    if not viewer.teaches(course.id):
        raise forbidden(_("Only the teachers of this course can change these settings."))
    # A course that is copied into a new deployment brings the tool along, and nobody attaches it.
    if launch.notices and not deployment.subscribed_at:
        service_url = launch.notices.platform_notification_service_url
        try:
            services.subscribe(deployment, service_url, url_of(request, "lti-notices"))
        except outbound.Failure as failure:
            complaint = _("The LMS did not agree to send submissions, so none will be checked. %s")
            raise Refused(502, "not_subscribed", complaint % failure) from failure
    assignment = places.assignment_of(course, places.ACTIVITY, launch.activity, launch)
    return redirect("lti-assignment-settings", visits.begin(viewer, assignment))


def _review(deployment: Deployment, launch: Launch) -> HttpResponse:
    """Canvas names the viewer in `for_user`, so the author is the one saved from the notice."""
    if launch.asset is None:
        raise Malformed(_("It names no file."))
    viewer, course = places.enter(deployment, launch)
    files = deployment.assets.filter(lti_id=launch.asset.id, assignment__course=course)
    teaches = viewer.teaches(course.id)
    if not teaches and (asset := files.first()):
        groups.place(asset.assignment, viewer.user, launch)
    papers = viewer.submissions().filter(id__in=files.values("submission"))
    submission = papers.order_by("-created_at").first()
    if submission is None:
        own = files if teaches else files.filter(author__users=viewer.user)
        if unfetched := own.filter(submission=None).exclude(error_code="").first():
            raise Refused(409, unfetched.error_code, unfetched.error_message)
        message = _("There is no such report. It has been deleted, or it is not yours to see.")
        raise Refused(404, "not_found", message)
    if launch.activity:
        places.assignment_of(course, places.ACTIVITY, launch.activity, launch)
    return redirect(visits.report_link(viewer, submission))
