"""The webhooks: a file has been read, a report is ready, a score has changed."""

import hashlib
import hmac
import json
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms.models import Callback, Upload
from plagcheck.lms.tca import schemas
from plagcheck.lms.wire import percent
from plagcheck.traffic.deliveries import Channel
from plagcheck.traffic.models import Delivery

# Moodle saves its own record after our answer, and would overwrite a message that came sooner.
DELAY = timedelta(seconds=5)
# Between two scores for one paper. Each costs Moodle one of its three attempts, after which it
# skips the rerun on the due date; longer leaves an old score on its pages for longer.
QUIET = timedelta(minutes=30)


def signature(secret: str, body: str) -> str:
    return hmac.new(schemas.signing_key(secret), body.encode(), hashlib.sha256).hexdigest()


def _held(submission_id: str) -> Upload | None:
    return (
        Upload.objects.select_for_update(no_key=True).filter(submission__id=submission_id).first()
    )


@transaction.atomic
def _announce(submission_id: str) -> None:
    upload = _held(submission_id)
    if upload is None or upload.submission is None or upload.submission.in_progress:
        return
    if not upload.announced:
        _send(upload, schemas.SUBMISSION_COMPLETE, schemas.submission(upload))
        upload.announced = True
        upload.save(update_fields=["announced"])
    if not (upload.generated_at and upload.told_at):
        return
    if percent(upload.submission.report.score) != upload.told_score:
        wait = upload.told_at + QUIET - timezone.now()
        if wait > timedelta():
            ANNOUNCE.enqueue([submission_id], delay=wait)
        else:
            _tell_score(upload, schemas.SIMILARITY_UPDATED)


@transaction.atomic
def complete(answered: Upload) -> None:
    """The report is ready, unless it has been asked for again in the meantime."""
    upload = _held(str(answered.submission_id))
    if upload and upload.requested_at == answered.requested_at:
        upload.generated_at = timezone.now()
        _tell_score(upload, schemas.SIMILARITY_COMPLETE)


def _tell_score(upload: Upload, event: str) -> None:
    body = schemas.similarity(upload)
    _send(upload, event, body)
    upload.told_score, upload.told_at = body["overall_match_percentage"], timezone.now()
    upload.save(update_fields=["generated_at", "told_score", "told_at"])


def _send(upload: Upload, event: str, body: dict[str, Any]) -> None:
    for callback in Callback.objects.filter(account=upload.account_id, events__contains=[event]):
        CHANNEL.record(
            callback.id, callback.url, event, body, submission=upload.submission, delay=DELAY
        )


def _headers(delivery: Delivery) -> dict[str, str] | None:
    """Signs with the secret of now, since Moodle forgets the old one when it registers again."""
    callback = Callback.objects.filter(id=delivery.target, account__is_active=True).first()
    upload = Upload.objects.filter(submission=delivery.submission_id).first()
    if callback is None or upload is None:
        return None
    if delivery.event != schemas.SUBMISSION_COMPLETE:
        if upload.generated_at is None:
            return None  # asked for again, so a newer message follows
        # A retry must not put an old score in the place of a newer one.
        delivery.body = json.dumps(schemas.similarity(upload))
    return {
        "X-Turnitin-EventType": delivery.event,
        "X-Turnitin-Signature": signature(callback.secret, delivery.body),
    }


CHANNEL = Channel("tca", _headers)
# Its subject is a submission's id, so it never runs during a check of that paper.
ANNOUNCE = Kind("tca-announce", _announce, Priority.NOTIFY)
