"""Takes a file from a platform's notice to a final report.

Everything is done by one job for each asset, which looks at how things stand and takes the next
step. Such jobs never overlap, so reports are stamped in the order in which they were true.
"""

import base64
import tempfile
from datetime import timedelta
from typing import IO

from django.db import transaction
from django.utils.translation import gettext as _

from plagcheck.corpus import originals
from plagcheck.courses.models import Author, Submission
from plagcheck.extract.limits import MAX_FILE_BYTES
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms.lti import asset_reports, services
from plagcheck.lms.lti.asset_reports import DOWNLOAD_FAILED
from plagcheck.lms.models import Asset
from plagcheck.reports import authors, intake
from plagcheck.traffic import outbound

# About an hour in all. Longer rides out more outages; until the end, a teacher cannot send again.
DOWNLOAD_DELAYS = [timedelta(seconds=seconds) for seconds in (10, 60, 300, 900, 2400)]


def _advance(asset_id: str) -> None:
    asset = Asset.objects.filter(id=asset_id).select_related("deployment__platform").first()
    if asset is None:
        return
    if asset.submission_id is None and not asset.error_code:
        _fetch(asset)
    asset_reports.publish(asset)


def _fetch(asset: Asset) -> None:
    try:
        if not asset.deployment.allowed:
            raise outbound.Failure(_("The connection to the LMS is switched off."))
        with tempfile.TemporaryFile() as file:
            services.download(asset.deployment, asset.url, file)
            _check_sum(asset, file)
            _hand_in(asset, file)
    except outbound.TooLarge:
        _fail(asset, "too_large", _("The file is larger than %d MB.") % (MAX_FILE_BYTES >> 20))
    except (outbound.Failure, intake.Refused) as failure:
        _try_later(asset, str(failure))


def _check_sum(asset: Asset, file: IO[bytes]) -> None:
    """Canvas sends it in base64. Hex is taken too."""
    found = originals.checksum(file)
    spellings = (base64.b64encode(bytes.fromhex(found)).decode().rstrip("="), found, found.upper())
    if asset.checksum and asset.checksum.rstrip("=") not in spellings:
        raise outbound.Failure(_("The file that came is not the one that the LMS announced."))


@transaction.atomic
def _hand_in(asset: Asset, file: IO[bytes]) -> None:
    # A tool that is attached twice hears of each file twice. That is still one paper.
    author = Author.objects.select_for_update(no_key=True).get(id=asset.author_id)
    same = Asset.objects.filter(assignment=asset.assignment_id, author=author, lti_id=asset.lti_id)
    # Locked, so that a check that ends just now is either seen here or finds this asset.
    papers = Submission.objects.select_for_update(no_key=True)
    paper = papers.filter(id__in=same.values("submission")).first()
    if paper is None:
        paper = intake.submit(
            asset.assignment, author, file, asset.filename, external_id=asset.attempt_id
        )
        # Who handed in first must not depend on whose download finished first.
        paper.created_at = asset.created_at
        paper.save(update_fields=["created_at"])
        authors.renumber(paper.author)
    asset.submission = paper
    asset.save(update_fields=["submission"])


@transaction.atomic
def _try_later(asset: Asset, cause: str) -> None:
    if asset.failed_downloads >= len(DOWNLOAD_DELAYS):
        _fail(asset, DOWNLOAD_FAILED, _("The file could not be fetched. %s") % cause)
        return
    ADVANCE.enqueue([asset.id], delay=DOWNLOAD_DELAYS[asset.failed_downloads])
    asset.failed_downloads += 1
    asset.save(update_fields=["failed_downloads"])


def _fail(asset: Asset, code: str, message: str) -> None:
    asset.error_code, asset.error_message = code, message
    asset.save(update_fields=["error_code", "error_message"])


def _give_up(asset_id: str) -> None:
    for asset in Asset.objects.filter(id=asset_id):
        if asset.submission_id is None:
            _fail(asset, DOWNLOAD_FAILED, _("The file could not be fetched. Send it again."))
        asset_reports.publish(asset)


ADVANCE = Kind("lti-asset", _advance, Priority.NOTIFY, _give_up)
