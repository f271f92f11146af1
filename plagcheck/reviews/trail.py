"""The audit trail in words. Names and excerpts are looked up now, by the viewer's rights."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import FieldDoesNotExist
from django.db.models import Q
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Assignment, Submission
from plagcheck.courses.naming import shown_text
from plagcheck.reports import presentation
from plagcheck.reviews import retention
from plagcheck.reviews.models import Action, Event, Verdict

# Enough to recognise a passage by. The second limit is for scripts without spaces.
OPENING_WORDS = 8
OPENING_CHARACTERS = 70

_ATTRIBUTIONS = {
    "renamed": gettext_lazy("Renamed the author"),
    "confirmed": gettext_lazy("Confirmed the author"),
    "merged": gettext_lazy("Merged the author with another"),
    "reassigned": gettext_lazy("Gave the paper to another author"),
    "split": gettext_lazy("Gave the paper an author of its own"),
    "distinct": gettext_lazy("Said that a matching paper is another student's"),
}
_FEEDBACK: dict[str, StrOrPromise] = {
    Action.COMMENTED: gettext_lazy("Wrote a comment"),
    Action.SHARED: gettext_lazy("Shared a comment with the student"),
    Action.UNCOMMENTED: gettext_lazy("Deleted a comment"),
    Action.ANSWERED: gettext_lazy("Answered a comment"),
    Action.REPLIED: gettext_lazy("Replied to the student"),
}


@dataclass(frozen=True, slots=True)
class Line:
    at: datetime
    actor: str
    action: str
    text: str
    note: str


def lines(viewer: Viewer, submission: Submission) -> list[Line]:
    """What was done to a submission and to the settings it is scored by, oldest first."""
    if viewer.sight(submission) < Sight.REVIEW:
        return []
    settings = Q(action=Action.CONFIGURED, created_at__gte=submission.created_at)
    events = Event.objects.filter(
        Q(submission=submission) | settings, assignment=submission.assignment_id
    ).order_by("id")
    named = presentation.names(viewer, submission, (event.source_id for event in events))
    titles = {id: name.title for id, name in named.items()}
    essay = shown_text(viewer, submission)
    return [line(e, titles.get(e.source_id or 0, ""), essay) for e in events]


def line(event: Event, source: str = "", essay: str = "") -> Line:
    """Without `source` and `essay`, it speaks of "a source" and "a passage"."""
    details = event.details
    match event.action:
        case Action.DECIDED:
            text = _("Decided: %(verdict)s") % {"verdict": Verdict(details["verdict"]).label}
        case Action.REOPENED:
            text = _("Withdrew the decision")
        case Action.EXCLUDED:
            text = _("Excluded %(what)s: %(before)s%% to %(after)s%%")
            text %= details | {"what": _subject(event, source, essay)}
        case Action.RESTORED:
            text = _("Restored %(what)s: %(before)s%% to %(after)s%%")
            text %= details | {"what": _subject(event, source, essay)}
        case Action.EXPORTED:
            text = _("Exported the evidence")
        case Action.DELETED:
            text = _("Deleted a submission")
        case Action.CONFIGURED if "boilerplate_scored" in details:
            scored, left_out = _("Scored the class's boilerplate"), _("Left the boilerplate out")
            text = scored if details["boilerplate_scored"] else left_out
        case Action.ATTRIBUTED:
            text = str(_ATTRIBUTIONS[details["change"]])
        case action if action in _FEEDBACK:
            text = str(_FEEDBACK[action])
            if essay and details.get("start") is not None:
                about = {"action": text, "what": _subject(event, source, essay)}
                text = _("%(action)s: %(what)s") % about
        case _:
            fields = ", ".join(_labels(details.get("fields", ())))
            text = _("Changed the assignment: %(fields)s") % {"fields": fields}
    actor = _("The student") if event.action == Action.ANSWERED else event.actor
    if event.user_id is None and actor == retention.ACTOR:
        actor = _(retention.ACTOR)
    return Line(event.created_at, actor, event.action, text, details.get("note", ""))


def opening(essay: str, start: int, end: int | None) -> str:
    words = Truncator(essay[start:end][: 2 * OPENING_CHARACTERS]).words(OPENING_WORDS)
    return Truncator(words).chars(OPENING_CHARACTERS)


def _subject(event: Event, source: str, essay: str) -> str:
    start, end = event.details["start"], event.details["end"]
    if start is None:
        return _("the source “%(title)s”") % {"title": source} if source else _("a source")
    if not essay:
        return _("a passage")
    return _("the passage “%(words)s”") % {"words": opening(essay, start, end)}


def _labels(fields: Iterable[str]) -> Iterable[str]:
    for name in fields:
        try:
            yield str(getattr(Assignment._meta.get_field(name), "verbose_name", name))
        except FieldDoesNotExist:  # the trail outlives a setting that a later version drops
            yield name
