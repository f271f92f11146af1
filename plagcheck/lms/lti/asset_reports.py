"""What the platform is told about a file, and the telling."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from plagcheck.accounts import languages
from plagcheck.corpus.models import Status
from plagcheck.courses.models import StudentView, Submission
from plagcheck.lms.lti import services
from plagcheck.lms.lti.claims import REPORT_SCOPE
from plagcheck.lms.models import Asset, Deployment
from plagcheck.lms.wire import percent
from plagcheck.operations.stored_messages import translated
from plagcheck.reviews import cautions
from plagcheck.traffic import outbound
from plagcheck.traffic.deliveries import Channel
from plagcheck.traffic.models import Delivery, DeliveryStatus

REPORT_TYPE = "originality"
# The same steps as the badges on our own pages. A priority above 0 shows as "Needs attention".
NOTABLE, HIGH = 15, 40
DOWNLOAD_FAILED = "download_failed"
# These end without a change to the report, so the platform would never hear of it.
_PASSING_CAUTIONS = {"search_pending", "search_failed", "outdated"}
_SUPERSEDED = 409  # the platform has a later report


# Teachers and students read the same report, so it does not follow whoever caused it.
@translation.override(settings.LANGUAGE_CODE)
@transaction.atomic
def publish(asset: Asset) -> None:
    """Tell the platform how things stand, unless it has been told just that."""
    report = _state(asset)
    if report != asset.report:
        asset.report = report
        asset.delivery_id = _send(asset, report, asset.submission).id
        asset.save(update_fields=["report", "delivery_id"])


@translation.override(settings.LANGUAGE_CODE)
def withdraw(asset: Asset) -> None:
    """For a paper that is being deleted: its score goes, and no "Processing" is left standing."""
    comment = _("The paper has been deleted from the similarity checker.")
    _send(asset, {"processingProgress": "NotProcessed", "priority": 0, "comment": comment}, None)


def _send(asset: Asset, report: dict[str, Any], submission: Submission | None) -> Delivery:
    if asset.delivery_id:
        CHANNEL.deliveries().filter(id=asset.delivery_id, status=DeliveryStatus.PENDING).delete()
    body = {
        "assetId": asset.lti_id,
        "type": REPORT_TYPE,
        "title": _("Similarity"),
        # Fixed now, so that a late retry cannot replace a newer report.
        "timestamp": timezone.now().isoformat(timespec="microseconds"),
        **report,
    }
    event = report["processingProgress"]
    return CHANNEL.record(asset.deployment_id, asset.report_url, event, body, submission=submission)


def _state(asset: Asset) -> dict[str, Any]:
    paper = asset.submission
    visible = asset.assignment.student_view_now != StudentView.NOTHING
    if paper and paper.status == Status.DONE:
        return {**_scored(paper), "visibleToOwner": visible}
    outcome = paper or asset
    if not outcome.error_code:
        return {"processingProgress": "Processing", "priority": 0, "visibleToOwner": visible}
    with translation.override(languages.of(asset.author.users.first())):
        advice = translated(outcome.error_message)
    fault = {"priority": 1, "comment": advice, "visibleToOwner": True}
    if outcome.error_code == DOWNLOAD_FAILED:
        # With this code, Canvas lets the teacher send the file again.
        return {**fault, "processingProgress": "Failed", "errorCode": "DOWNLOAD_FAILED"}
    # It is the student who can mend the file, and Canvas shows students no `Failed` report.
    return {
        **fault,
        "processingProgress": "Processed",
        "result": _("Not checked"),
        "indicationColor": "#B36B00",
        "indicationAlt": _("This file could not be checked"),
    }


def _result(score: float) -> dict[str, Any]:
    if percent(score) >= HIGH:
        priority, colour, meaning = 3, "#A12622", _("High similarity")
    elif percent(score) >= NOTABLE:
        priority, colour, meaning = 1, "#B36B00", _("Some similarity")
    else:
        priority, colour, meaning = 0, "#566064", _("Little similarity")
    return {
        "processingProgress": "Processed",
        "result": f"{percent(score)}%",
        "priority": priority,
        "indicationColor": colour,
        "indicationAlt": meaning,
    }


def _scored(paper: Submission) -> dict[str, Any]:
    fields, remarks = _result(paper.report.score), []
    if later := percent(paper.report.later_score):
        remarks.append(_("Of this score, %d%% comes from papers handed in later.") % later)
    if set(cautions.codes(paper)) - _PASSING_CAUTIONS:
        fields["priority"] = max(fields["priority"], 1)
        remarks.append(_("Open the report: the score alone may mislead."))
    return fields | {"comment": " ".join(remarks)} if remarks else fields


def _headers(delivery: Delivery) -> dict[str, str] | None:
    deployment = Deployment.objects.filter(id=delivery.target).select_related("platform").first()
    if deployment is None:
        return None
    if not deployment.allowed:
        raise outbound.Failure(_("The connection to the LMS is switched off."))
    refused = bool(delivery.attempts) and delivery.attempts[-1]["status"] == 401
    return services.authorization(deployment, REPORT_SCOPE, renew=refused)


CHANNEL = Channel("lti", _headers, also_taken=frozenset([_SUPERSEDED]))
