"""Writing the audit trail."""

from typing import Any

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.reviews.links import LinkViewer
from plagcheck.reviews.models import Action, Event


def actor(viewer: Viewer) -> str:
    """A link acts under its holder's name, where the issuer gave one."""
    named = viewer.link.actor if isinstance(viewer, LinkViewer) else ""
    return named or str(viewer.user)


def record(
    viewer: Viewer,
    action: Action,
    subject: Submission | Assignment,
    *,
    source_id: int | None = None,
    **details: Any,
) -> Event:
    """Call it in the transaction that does the action. `details` hold nothing out of a paper."""
    paper = subject if isinstance(subject, Submission) else None
    return Event.objects.create(
        assignment_id=paper.assignment_id if paper else subject.id,
        submission=paper,
        source_id=source_id,
        user=viewer.user,
        actor=actor(viewer),
        action=action,
        details=details,
    )
