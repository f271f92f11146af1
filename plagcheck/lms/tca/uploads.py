"""A paper's three steps: it is created, gets its file, and is asked for a report."""

from datetime import timedelta
from typing import IO
from urllib.parse import unquote

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from plagcheck.accounts.models import User
from plagcheck.corpus import originals
from plagcheck.corpus.models import Status
from plagcheck.courses import enrolment
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Assignment, Author, Course, Submission
from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms import people
from plagcheck.lms.models import Person, Upload
from plagcheck.lms.tca import announcements, schemas
from plagcheck.lms.wire import NAME_LENGTH, external_id
from plagcheck.operations.refusals import Refused
from plagcheck.reports import intake
from plagcheck.reports.assignments import set_stored, update_assignment
from plagcheck.reports.tasks import REFRESH
from plagcheck.reviews import actions, links

# Open edX asks for a report only if the paper is read within two minutes.
GIVEN_UP = timedelta(minutes=5)
ABANDONED = timedelta(days=30)  # then a submission that never got its file is forgotten
STILL_CHECKING = timedelta(seconds=5)  # how soon to look again at a paper that is not yet read
_UNPLACED = "tca"  # the course and the assignment of a client that names neither


def visible(viewer: Viewer) -> QuerySet[Upload]:
    """Even an administrator's token finds only what its own account has sent."""
    return Upload.objects.filter(account=viewer.user, assignment__in=viewer.taught_assignments())


@transaction.atomic
def create(viewer: Viewer, asked: schemas.NewSubmission, client: str) -> Upload:
    account, about = viewer.user, asked.metadata
    # One at a time for an account, so that two first papers make one course.
    User.objects.select_for_update(no_key=True).get(id=account.id)
    course = _course(viewer, about.group_context, client)
    assignment = _assignment(course, about.group)
    if about.group_context:
        # A teacher is named here only, and their decisions should carry a name.
        for teacher in filter(None, about.group_context.owners):
            people.user_for(account.id, teacher.id, teacher.full_name)
    owners = [owner for owner in about.owners if owner]
    users = [people.user_for(account.id, owner.id, owner.full_name) for owner in owners]
    names = ", ".join(user.name for user in users if user.name)
    author = enrolment.author_named(course, external_id("tca", asked.owner), names, users)
    _give_name(author, names)
    if about.group and owners and not any(owner.full_name for owner in owners):
        # Now, since another paper's report may name this one before its own is ever opened.
        actions.configure(viewer, assignment, blind=True)
    return Upload.objects.create(
        account=account,
        assignment=assignment,
        author=author,
        owner=asked.owner,
        members=[owner.id for owner in owners],
        title=originals.printable(asked.title),
        replaces=bool(about.group and about.group.takes_one_paper),
    )


def _give_name(author: Author, name: str) -> None:
    """To one whose first paper was anonymous."""
    if name and not author.name:
        author.name = name[:NAME_LENGTH]
        author.save(update_fields=["name"])


def _course(viewer: Viewer, place: schemas.Place | None, client: str) -> Course:
    key = external_id("tca", place.id) if place else _UNPLACED
    name = ((place.name if place else client) or str(viewer.user))[:NAME_LENGTH]
    course = Course.objects.filter(owner=viewer.user, external_id=key).first()
    if course is None and viewer.is_staff:
        return enrolment.create_course(viewer.user, name, key)
    if course is None or not viewer.taught_courses().filter(id=course.id).exists():
        raise Refused(403, "forbidden", "This key may not send papers to this course.")
    if place and place.name and course.name != name:
        course.name = name
        course.save(update_fields=["name"])
    return course


def _assignment(course: Course, place: schemas.Place | None) -> Assignment:
    name = place.name[:NAME_LENGTH] if place else ""
    assignment, _ = course.assignments.get_or_create(
        external_id=external_id("tca", place.id) if place else _UNPLACED,
        defaults={"name": name or "Papers"},
    )
    if name and name != assignment.name:
        update_assignment(assignment, name=name)
    return assignment


@transaction.atomic
def attach(upload: Upload, file: IO[bytes], filename: str) -> None:
    """The paper is nobody's source until the request for its report says so."""
    upload = Upload.objects.select_for_update(no_key=True).get(id=upload.id)
    if upload.submission:
        if upload.submission.document.sha256 != originals.checksum(file):
            raise Refused(409, "conflict", "This submission has another file already.")
        return
    filename = filename or unquote(upload.title)
    # Moodle sends only the files that have changed, and never says that one was taken away.
    part = enrolment.part_for(upload.assignment, upload.author, filename, additional=True)
    paper = intake.submit(
        upload.assignment,
        upload.author,
        file,
        filename,
        store=False,
        part=part if upload.replaces else str(upload.id),
        external_id=str(upload.id),
    )
    upload.submission = paper
    upload.save(update_fields=["submission"])


@transaction.atomic
def request_report(upload: Upload, asked: schemas.ReportRequest) -> None:
    """Only notes the request: it must not fail for a lock, since Moodle would never ask again."""
    paper = _readable_paper(upload)
    upload.request, upload.requested_at = asked.model_dump(), timezone.now()
    upload.generated_at = None
    upload.save(update_fields=["request", "requested_at", "generated_at"])
    GENERATE.enqueue([paper.id])


def _generate(submission_id: str) -> None:
    """Applies what was asked, and checks the paper anew."""
    upload = _awaiting_report(submission_id).first()
    if upload is None or upload.submission is None:
        return
    if upload.submission.in_progress:
        GENERATE.enqueue([submission_id], delay=STILL_CHECKING)
    elif upload.submission.status == Status.DONE:
        asked = schemas.ReportRequest.read(upload.request)
        _configure(upload, asked.view_settings.as_settings())
        index = asked.indexing_settings.add_to_index
        placed = upload.assignment.external_id != _UNPLACED
        set_stored(upload.submission, bool(index), draft=index is None and placed)
        REFRESH.run(submission_id)
        announcements.complete(upload)


def _settle_for_last_report(submission_id: str) -> None:
    for upload in _awaiting_report(submission_id).filter(submission__status=Status.DONE):
        announcements.complete(upload)


def _awaiting_report(submission_id: str) -> QuerySet[Upload]:
    return Upload.objects.filter(submission__id=submission_id, generated_at=None)


def _configure(upload: Upload, settings: dict[str, bool]) -> None:
    actions.configure(Viewer(upload.account), upload.assignment, **settings)


def viewer_path(upload: Upload, asked: schemas.ViewerRequest) -> str:
    paper = _readable_paper(upload)
    if not asked.is_staff:
        if not _is_author(upload, paper, asked.viewer_user_id):
            raise Refused(403, "forbidden", "Only its authors and teachers can open this report.")
        return links.issue(
            paper, Sight.REPORT, by=upload.account, may_answer=True, locale=asked.locale
        )
    # Papers that came without a course may be from any number of them.
    one_class = upload.assignment.course.external_id != _UNPLACED
    if one_class:
        _configure(upload, {"blind": asked.is_anonymous})
    if upload.members == [upload.owner]:
        _give_name(upload.author, asked.full_name)
    allowed = asked.viewer_permissions
    return links.issue(
        paper,
        Sight.REVIEW,
        by=upload.account,
        may_review=asked.similarity.view_settings.save_changes,
        classmates=one_class and allowed.may_view_match_submission_info,
        full_sources=one_class and allowed.may_view_submission_full_source,
        actor=people.name_of(upload.account_id, asked.viewer_user_id) or asked.viewer_user_id,
        locale=asked.locale,
    )


def _is_author(upload: Upload, paper: Submission, subject: str) -> bool:
    """Moodle does not check that, nor does it learn that a teacher has given the paper away."""
    if subject not in (upload.owner, *upload.members):
        return False
    if paper.author_id in (upload.author_id, upload.author.merged_into_id):
        return True
    known = Person.objects.filter(realm=upload.account_id, subject=subject)
    return known.filter(user__authorships=paper.author_id).exists()


def _readable_paper(upload: Upload) -> Submission:
    if upload.submission is None:
        raise Refused(409, "conflict", "This submission has no file yet.")
    if code := schemas.error_code(upload):
        raise Refused(409, "conflict", code)
    return upload.submission


def _report_unasked(_: str) -> None:
    """Asks in the place of a client that has given up, as it asked for its last paper."""
    unplaced = Upload.objects.filter(assignment__course__external_id=_UNPLACED)
    waiting = unplaced.filter(
        requested_at=None,
        submission__status=Status.DONE,
        submission__created_at__lt=timezone.now() - GIVEN_UP,
    )
    for upload in waiting:
        asked = unplaced.filter(assignment=upload.assignment_id).exclude(requested_at=None)
        last = asked.order_by("-requested_at").values_list("request", flat=True).first()
        usual = last or {"indexing_settings": {"add_to_index": True}}
        request_report(upload, schemas.ReportRequest.read(usual))


def forget_abandoned() -> None:
    Upload.objects.filter(submission=None, created_at__lt=timezone.now() - ABANDONED).delete()


GENERATE = Kind("tca-generate", _generate, Priority.NOTIFY, _settle_for_last_report)
REPORT_UNASKED = Kind("tca-unasked", _report_unasked, Priority.NOTIFY, every=GIVEN_UP)
