"""The platform's word that a student has handed something in.

Canvas sends a notice once and never again, so it is saved before it is answered and all the work
comes later.
"""

from datetime import datetime, timedelta

from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from plagcheck.courses import enrolment, members
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms import people
from plagcheck.lms.lti import assets, groups, places, roster, verification
from plagcheck.lms.lti.claims import SUBMISSION_NOTICE, Notice, SubmissionNotice
from plagcheck.lms.lti.services import PROTOCOL
from plagcheck.lms.models import Asset, Deployment, HeldNotice, Platform
from plagcheck.lms.wire import Malformed, Shape, fingerprint
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import call_log

# Held notices are not verified yet, so anyone could send them: they get 320 MB a platform at most.
MOST_HELD = 5000
LONGEST_HELD = 2**16
HELD_FOR = timedelta(days=3)
RETRY_HELD = timedelta(minutes=1)


class _Signed(Shape):
    jwt: str


class _Batch(Shape):
    notices: list[_Signed]


@csrf_exempt
@call_log.logged(PROTOCOL)
@require_POST
def receive(request: HttpRequest) -> HttpResponse:
    """One bad notice does not keep the others of its batch from being saved."""
    faults = []
    try:
        batch = _Batch.read(request.body).notices
    except Malformed as fault:
        batch, faults = [], [Refused(400, "malformed", str(fault))]
    for notice in batch:
        try:
            _take(notice.jwt)
        except Refused as refusal:
            faults.append(refusal)
    if not faults:
        return JsonResponse({})
    call_log.note(request, error=faults[0].message)
    error = {"code": faults[0].code, "message": faults[0].message}
    return JsonResponse({"error": error}, status=faults[0].status)


def _take(token: str) -> None:
    platform = verification.claimed_sender(token)
    try:
        _accept(platform, token, timezone.now())
    except verification.KeysUnavailable:
        unfit = len(token) > LONGEST_HELD or not token.isprintable()
        if unfit or platform.held_notices.count() >= MOST_HELD:
            raise
        with transaction.atomic():
            platform.held_notices.create(jwt=token)
            RELEASE.enqueue([platform.id], delay=RETRY_HELD)


def _accept(platform: Platform, token: str, received_at: datetime) -> None:
    claims = verification.verify(platform, token, received_at)
    try:
        notice = Notice.read(claims)
        deployment = verification.deployment_of(platform, notice)
        if notice.head.type == SUBMISSION_NOTICE:
            _save(deployment, SubmissionNotice.read(claims), received_at)
    except Malformed as fault:
        raise Refused(400, "malformed", _("The notice is incomplete. %s") % fault) from fault


@transaction.atomic
def _save(deployment: Deployment, notice: SubmissionNotice, received_at: datetime) -> None:
    files, report_url = notice.files.assets, notice.reports.report_url
    if not files or not verification.spend("notice", deployment.id, notice.head.id):
        return
    context = places.context_of(deployment, notice)
    # Canvas names the assignment only as the title of each file.
    assignment = places.assignment_of(
        context.course, places.ACTIVITY, notice.activity, notice, first_name=files[0].title
    )
    user = people.user_for(deployment.platform_id, notice.student.user_id, notice.student.full_name)
    members.add_member(context.course, user)
    author = groups.place(assignment, user, notice) or enrolment.author_for(context.course, user)
    for file in files:
        # A file that is listed again is one that a teacher has sent again: it gets a new try.
        afresh = {"url": file.url, "report": {}, "error_code": "", "failed_downloads": 0}
        asset, _created = Asset.objects.update_or_create(
            key=fingerprint(deployment.id, assignment.id, file.asset_id, report_url),
            defaults=afresh,
            create_defaults={
                **afresh,
                "deployment": deployment,
                "lti_id": file.asset_id,
                "assignment": assignment,
                "author": author,
                "attempt_id": notice.attempt.id if notice.attempt else "",
                "report_url": report_url,
                "filename": file.filename or f"{_('Text entry')}.html",
                "checksum": file.sha256_checksum,
                "created_at": received_at,
            },
        )
        assets.ADVANCE.enqueue([asset.id])
    roster.ask(context)


def _release(platform_id: str) -> None:
    """Verifies the held notices as of the time they came."""
    held = HeldNotice.objects.filter(platform__id=platform_id).select_related("platform")
    while notice := held.order_by("id").first():
        try:
            _accept(notice.platform, notice.jwt, notice.received_at)
        except Refused as refusal:
            patient = timezone.now() - notice.received_at < HELD_FOR
            if patient and isinstance(refusal, verification.KeysUnavailable):
                RELEASE.enqueue([platform_id], delay=RETRY_HELD)
                return
            call_log.record(
                PROTOCOL, "POST", "(held notice)", refusal.status, error=refusal.message
            )
        notice.delete()


RELEASE = Kind("lti-held-notices", _release, Priority.NOTIFY)
