"""What a reviewer can do to a submission. Each action commits together with its audit line."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.reports import presentation, removal, writing
from plagcheck.reports.assignments import update_assignment
from plagcheck.reports.models import Boilerplate, Exclusion, Report
from plagcheck.reports.tasks import refresh_assignment
from plagcheck.reviews import audit
from plagcheck.reviews.models import Action, Decision, Verdict

MAX_NOTE = 10_000


class Invalid(ValueError):
    """The request makes no sense for this submission. Its text is for the reviewer."""


@transaction.atomic
def decide(viewer: Viewer, submission: Submission, verdict: str, note: str = "") -> Decision:
    submission = hold(viewer, submission)
    note = typed(note)
    if verdict not in Verdict.values:
        raise Invalid(_("Choose one of: cleared, needs discussion, confirmed."))
    if len(note) > MAX_NOTE:
        raise Invalid(_("The note is longer than %(limit)d characters.") % {"limit": MAX_NOTE})
    score = Report.objects.filter(submission=submission).values_list("score", flat=True).first()
    fields = {"verdict": verdict, "note": note, "score": score}
    # A double click, or a retried call, is one decision.
    if same := Decision.objects.filter(submission=submission, **fields).first():
        return same
    audit.record(viewer, Action.DECIDED, submission, verdict=verdict, note=note, score=score)
    signed = {"reviewer": audit.actor(viewer), "decided_at": timezone.now()}
    return Decision.objects.update_or_create(submission=submission, defaults=fields | signed)[0]


@transaction.atomic
def reopen(viewer: Viewer, submission: Submission) -> None:
    """Withdraw the decision, if there is one. The trail keeps it."""
    submission = hold(viewer, submission)
    if Decision.objects.filter(submission=submission).delete()[0]:
        audit.record(viewer, Action.REOPENED, submission)


@transaction.atomic
def exclude(
    viewer: Viewer,
    submission: Submission,
    *,
    source: UUID | None = None,
    start: int | None = None,
    end: int | None = None,
) -> Exclusion:
    """Stop scoring a source, a stretch of the essay, or that stretch's matches with one source.

    `source` is the id that the report gives it. The report is current when this returns.
    """
    submission = hold(viewer, submission)
    if not Report.objects.filter(submission=submission).exists():
        raise Invalid(_("This submission has no report."))
    if source is None and start is None and end is None:
        raise Invalid(_("Name a source or a passage to exclude."))
    whole = start is None and end is None
    length = len(submission.document.text)
    if not whole and (start is None or end is None or not 0 <= start < end <= length):
        raise Invalid(_("A passage needs a start and a later end, both within the text."))
    document = None if source is None else _matched_document(viewer, submission, source)
    exclusion, created = submission.exclusions.get_or_create(
        source_id=document, start=start, end=end, defaults={"created_by": viewer.user}
    )
    if created:
        _rescore(viewer, Action.EXCLUDED, submission, exclusion)
    return exclusion


@transaction.atomic
def restore(viewer: Viewer, exclusion: Exclusion) -> None:
    submission = hold(viewer, exclusion.submission)
    if Exclusion.objects.filter(id=exclusion.id).delete()[0]:
        _rescore(viewer, Action.RESTORED, submission, exclusion)


@transaction.atomic
def delete(viewer: Viewer, submission: Submission) -> None:
    """The paper's own trail goes with it; the assignment's says who deleted one, and when."""
    if not viewer.deletable_submissions().filter(id=submission.id).exists():
        raise Http404
    if not submission.assignment.course.personal:
        audit.record(viewer, Action.DELETED, submission.assignment)
    removal.delete_submission(submission)


@transaction.atomic
def configure(viewer: Viewer, assignment: Assignment, **settings: Any) -> set[str]:
    """Change an assignment that the caller has found to be the viewer's. Says what changed."""
    if changed := update_assignment(assignment, **settings):
        audit.record(viewer, Action.CONFIGURED, assignment, fields=sorted(changed))
    return changed


@transaction.atomic
def score_boilerplate(viewer: Viewer, common: Boilerplate, scored: bool) -> None:
    """For an assignment that the caller has found to be the viewer's."""
    common.scored = scored
    if Boilerplate.objects.filter(id=common.id, scored=not scored).update(scored=scored):
        refresh_assignment(common.assignment_id)
        audit.record(viewer, Action.CONFIGURED, common.assignment, boilerplate_scored=scored)


def typed(text: str) -> str:
    """What a person wrote, as it can be stored."""
    return text.replace("\r\n", "\n").replace("\0", " ").encode(errors="replace").decode().strip()


def hold(viewer: Viewer, submission: Submission) -> Submission:
    """Locked until the transaction ends. Raises Http404 unless the viewer may review it."""
    if not viewer.reviewable_submissions().filter(id=submission.id).exists():
        raise Http404
    try:
        return writing.lock(submission)
    except Submission.DoesNotExist:
        raise Http404 from None


def _matched_document(viewer: Viewer, submission: Submission, source: UUID) -> int:
    matched = submission.matches.values_list("source_id", flat=True)
    for document, name in presentation.names(viewer, submission, matched).items():
        if str(name.id) == str(source):
            return document
    raise Invalid(_("That source is not in this report."))


def _rescore(viewer: Viewer, action: Action, submission: Submission, exclusion: Exclusion) -> None:
    before = submission.report.score
    after = writing.rescore(submission).score
    audit.record(
        viewer,
        action,
        submission,
        source_id=exclusion.source_id,
        start=exclusion.start,
        end=exclusion.end,
        before=before,
        after=after,
    )
