"""What the clients send, as far as we read it, and what they are answered."""

import base64
import binascii
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from plagcheck.corpus.models import Status
from plagcheck.lms.models import Callback, Upload
from plagcheck.lms.wire import Human, Id, Label, Shape, Url, percent

SUBMISSION_COMPLETE = "SUBMISSION_COMPLETE"
SIMILARITY_COMPLETE = "SIMILARITY_COMPLETE"
SIMILARITY_UPDATED = "SIMILARITY_UPDATED"

FEATURES = {
    "tenant": {"require_eula": False},
    "similarity": {
        "viewer_modes": {"match_overview": True, "all_sources": True},
        "generation_settings": {
            "search_repositories": ["SUBMITTED_WORK"],
            "submission_auto_excludes": True,
        },
        "view_settings": {"exclude_quotes": True, "exclude_bibliography": True},
    },
}
# Only codes that Moodle can explain to a student.
_ERROR_CODES = {
    "unsupported_format": "UNSUPPORTED_FILETYPE",
    "password_protected": "FILE_LOCKED",
    "corrupt_file": "CORRUPT_FILE",
    "no_text": "CANNOT_EXTRACT_TEXT",
    "too_large": "TOO_LARGE",
    "too_short": "TOO_LITTLE_TEXT",
}
_STAFF = {"INSTRUCTOR", "ADMINISTRATOR", "EDITOR"}


class Place(Shape):
    id: Id
    name: Label = ""


class Owner(Human):
    id: Id


class Activity(Place):
    type: Label = ""

    @property
    def takes_one_paper(self) -> bool:
        """A student's posts or answers are unrelated, whatever their files are called."""
        return self.type.upper() not in ("FORUM", "QUIZ")


class CoursePlace(Place):
    owners: list[Owner | None] = []


class Metadata(Shape):
    group: Activity | None = None
    group_context: CoursePlace | None = None
    owners: list[Owner | None] = []  # Moodle lists a deleted user as null


class NewSubmission(Shape):
    owner: Id
    title: str = ""
    metadata: Metadata = Metadata()


class Indexing(Shape):
    add_to_index: bool | None = None
    """Moodle leaves it out for a draft, which it does not send again when it is handed in."""


class ViewSettings(Shape):
    exclude_quotes: bool | None = None
    exclude_bibliography: bool | None = None
    save_changes: bool = False

    def as_settings(self) -> dict[str, bool]:
        """An assignment's settings, as far as they were given."""
        given = {
            "exclude_quotations": self.exclude_quotes,
            "exclude_bibliography": self.exclude_bibliography,
        }
        return {name: value for name, value in given.items() if value is not None}


class ReportRequest(Shape):
    indexing_settings: Indexing = Indexing()
    view_settings: ViewSettings = ViewSettings()


class ViewerSimilarity(Shape):
    view_settings: ViewSettings = ViewSettings()


class ViewerPermissions(Shape):
    """About other students' papers. Where the LMS says nothing, our own rule holds."""

    may_view_submission_full_source: bool = True
    may_view_match_submission_info: bool = True


class ViewerRequest(Human):
    """Its names are the author's, and are left out while the LMS marks anonymously."""

    viewer_user_id: Id
    locale: Label = ""
    viewer_default_permission_set: str = "LEARNER"
    viewer_permissions: ViewerPermissions = ViewerPermissions()
    similarity: ViewerSimilarity = ViewerSimilarity()

    @property
    def is_staff(self) -> bool:
        return self.viewer_default_permission_set in _STAFF

    @property
    def is_anonymous(self) -> bool:
        return not self.full_name


def signing_key(secret: str) -> bytes:
    """Moodle's secret looks like hex, but it too is read as base64."""
    try:
        return base64.b64decode(secret + "=" * (-len(secret) % 4), validate=True)
    except binascii.Error as error:
        raise ValueError("must be base64") from error


def _is_key(secret: str) -> str:
    signing_key(secret)
    return secret


class NewWebhook(Shape):
    url: Url
    signing_secret: Annotated[str, Field(max_length=1000), AfterValidator(_is_key)]
    description: Label = ""
    allow_insecure: bool = False
    event_types: list[Label] = [SUBMISSION_COMPLETE, SIMILARITY_COMPLETE, SIMILARITY_UPDATED]


class Acceptance(Shape):
    user_id: Id
    accepted_timestamp: Label = ""
    language: Label = "en-US"


def error_code(upload: Upload) -> str:
    paper = upload.submission
    if paper is None or paper.status != Status.FAILED:
        return ""
    return _ERROR_CODES.get(paper.error_code, "PROCESSING_ERROR")


def submission(upload: Upload) -> dict[str, Any]:
    paper = upload.submission
    fields: dict[str, Any] = {
        "id": str(upload.id),
        "owner": upload.owner,
        "title": upload.title,
        "status": "PROCESSING" if paper else "CREATED",
        "created_time": _time(upload.created_at),
    }
    if code := error_code(upload):
        # In both, since Moodle reads one after a poll and the other after a webhook.
        fields |= {"status": "ERROR", "error_code": code, "message": code}
    elif paper and paper.status == Status.DONE:
        fields |= {
            "status": "COMPLETE",
            "word_count": paper.document.words,
            "character_count": len(paper.document.text),
            "capabilities": ["INDEX", "VIEWER", "SIMILARITY"],
        }
    return fields


def similarity(upload: Upload) -> dict[str, Any]:
    fields = {
        "submission_id": str(upload.id),
        "status": "PROCESSING",
        "overall_match_percentage": None,
        "time_requested": _time(upload.requested_at),
    }
    if not (upload.generated_at and upload.submission):
        return fields
    report = upload.submission.report
    return {
        **fields,
        "status": "COMPLETE",
        "overall_match_percentage": percent(report.score),
        "time_generated": _time(max(upload.generated_at, report.updated_at)),
    }


def webhook(callback: Callback) -> dict[str, Any]:
    return {
        "id": str(callback.id),
        "url": callback.url,
        "description": callback.description,
        "created_time": _time(callback.created_at),
        "event_types": callback.events,
        "allow_insecure": callback.allow_insecure,
    }


def _time(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ") if moment else None
