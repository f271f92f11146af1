"""The routes. Moodle compares each status exactly, and never repeats a call that failed."""

import re
import tempfile
from typing import IO
from urllib.parse import unquote
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from plagcheck.corpus.originals import PART_BYTES, printable
from plagcheck.courses.access import Viewer
from plagcheck.extract.limits import MAX_FILE_BYTES
from plagcheck.lms.models import Callback
from plagcheck.lms.tca import schemas, uploads
from plagcheck.lms.wire import Malformed
from plagcheck.operations.refusals import Refused
from plagcheck.pages.addresses import site_url
from plagcheck.traffic import call_log, outbound

_FILENAME = re.compile(r'filename="(.*)"|filename=([^;]*)')


def features(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return JsonResponse(schemas.FEATURES)


def accept_terms(request: HttpRequest, viewer: Viewer, version: str) -> HttpResponse:
    """There are no terms to accept, but Open edX sends no paper until this has succeeded."""
    return JsonResponse({**schemas.Acceptance.read(request.body).model_dump(), "version": version})


def create_submission(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    client = printable(request.headers.get("X-Turnitin-Integration-Name", ""))
    upload = uploads.create(viewer, schemas.NewSubmission.read(request.body), client)
    return JsonResponse(schemas.submission(upload), status=201)


def submission(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    return JsonResponse(schemas.submission(get_object_or_404(uploads.visible(viewer), id=id)))


def put_original(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    upload = get_object_or_404(uploads.visible(viewer), id=id)
    with tempfile.TemporaryFile() as file:
        _receive(request, file)
        uploads.attach(upload, file, _filename(request))
    return JsonResponse({"message": "The file has been stored."}, status=202)


def _receive(request: HttpRequest, file: IO[bytes]) -> None:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    expected = int(length) if length.isdecimal() else 0
    if expected > MAX_FILE_BYTES:
        raise Refused(413, "too_large", "TOO_LARGE")
    while data := request.read(PART_BYTES):
        file.write(data)
    if file.tell() != expected:
        raise Malformed("The upload broke off before the end of the file.")


def _filename(request: HttpRequest) -> str:
    header = request.headers.get("Content-Disposition", "")
    # Moodle encodes the name, and PKP the whole value.
    found = _FILENAME.search(unquote(header))
    return (found[1] or found[2] or "") if found else ""


def request_report(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    upload = get_object_or_404(uploads.visible(viewer), id=id)
    uploads.request_report(upload, schemas.ReportRequest.read(request.body))
    return JsonResponse({"message": "The report has been requested."}, status=202)


def report(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    upload = get_object_or_404(uploads.visible(viewer), id=id)
    if code := schemas.error_code(upload):
        raise Refused(409, "conflict", code)
    if upload.requested_at is None:
        raise Refused(404, "not_found", "No report has been requested for this submission.")
    return JsonResponse(schemas.similarity(upload))


def viewer_url(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    upload = get_object_or_404(uploads.visible(viewer), id=id)
    path = uploads.viewer_path(upload, schemas.ViewerRequest.read(request.body))
    return JsonResponse({"viewer_url": site_url(request) + path})


def _callbacks(viewer: Viewer) -> QuerySet[Callback]:
    """They hear of all the account's courses, so a key that is limited to some gets none."""
    if not viewer.is_staff:
        raise Refused(403, "forbidden", "Webhooks need a key that may create courses.")
    return Callback.objects.filter(account=viewer.user)


def create_webhook(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """A known address gets the new secret: after a 409, Moodle would keep one that we lack."""
    callbacks, asked = _callbacks(viewer), schemas.NewWebhook.read(request.body)
    try:
        outbound.check(asked.url)
    except outbound.Forbidden as refusal:
        raise Malformed(str(refusal)) from refusal
    if not (asked.allow_insecure or asked.url.lower().startswith("https:")):
        raise Malformed("An http address needs allow_insecure.")
    callback, _ = callbacks.update_or_create(
        account=viewer.user,
        url=asked.url,
        defaults={
            "secret": asked.signing_secret,
            "description": asked.description,
            "events": asked.event_types,
            "allow_insecure": asked.allow_insecure,
        },
    )
    return JsonResponse(schemas.webhook(callback), status=201)


def webhooks(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    found = _callbacks(viewer).order_by("created_at")
    return JsonResponse([schemas.webhook(callback) for callback in found], safe=False)


def webhook(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    return JsonResponse(schemas.webhook(get_object_or_404(_callbacks(viewer), id=id)))


def delete_webhook(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    get_object_or_404(_callbacks(viewer), id=id).delete()
    return HttpResponse(status=204)


def remote_log(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """The body can hold the API key and the webhook's secret, so it is never read."""
    call_log.note(request, error="The plugin reported an error. Its own log has the details.")
    return HttpResponse(status=204)
