"""Short-lived links that open one report with no login and no cookie."""

import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from plagcheck.accounts import languages
from plagcheck.accounts.models import User
from plagcheck.accounts.tokens import digest
from plagcheck.corpus.originals import printable
from plagcheck.courses.access import AUTHOR_SEES, Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.reviews.models import ReportLink

# The open page keeps using its link. Longer lets a reviewer finish; shorter makes an address left
# in a shared computer's history useless sooner.
LIFETIME = timedelta(hours=1)

_ORIGIN = re.compile(r"\*|https?://([a-z0-9_.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?", re.I | re.A)


@dataclass(frozen=True, kw_only=True)
class LinkViewer(Viewer):
    """Whoever holds a link. They never see more than the user who issued it still does."""

    link: ReportLink
    issuer: Viewer

    def teaches(self, course_id: UUID) -> bool:
        return self.link.sight == Sight.REVIEW and super().teaches(course_id)

    def submissions(self) -> QuerySet[Submission]:
        return self.issuer.submissions().filter(id=self.link.submission_id)

    def reviewable_submissions(self) -> QuerySet[Submission]:
        own = super().reviewable_submissions().filter(id=self.link.submission_id)
        return own if self.link.may_review else own.none()

    def deletable_submissions(self) -> QuerySet[Submission]:
        return Submission.objects.none()

    def wrote(self, submission: Submission) -> bool:
        # A teacher can make a student's link and open it, which must not lift blind marking.
        own = self.link.submission.shares_author(submission)
        return own and self.link.sight < Sight.REVIEW and self.issuer.wrote(submission)

    def sight(self, submission: Submission) -> Sight:
        granted = Sight(self.link.sight)
        own = self.link.submission.shares_author(submission)
        if not own and not (granted == Sight.REVIEW and self.link.classmates):
            return Sight.NOTHING
        if granted < Sight.REVIEW:
            granted = min(granted, AUTHOR_SEES[submission.assignment.student_view_now])
        return min(granted, self.issuer.sight(submission))

    def reads_in_full(self, submission: Submission) -> bool:
        if self.link.sight < Sight.REVIEW or self.link.submission.shares_author(submission):
            return super().reads_in_full(submission)
        return self.link.full_sources and self.issuer.reads_in_full(submission)


def issue(
    submission: Submission,
    sight: Sight,
    *,
    by: User,
    may_review: bool = False,
    may_answer: bool = False,
    classmates: bool = True,
    full_sources: bool | None = None,
    actor: str = "",
    frame_origin: str = "",
    lifetime: timedelta = LIFETIME,
    locale: str = "",
) -> str:
    """The path of a new link. Raises ValueError for a `frame_origin` that is not an origin.

    `Sight.REVIEW` gives the reviewer's view; with `may_review` its holder can exclude and decide,
    under the name `actor`, and without `classmates` other papers of the course stay unnamed.
    `full_sources` says whether more than their matched passages is shown; it follows `classmates`.
    Any lower sight gives the author's view, as far as the assignment lets students see;
    with `may_answer` its holder is known to be the author, and can answer comments.
    `frame_origin` names who may frame the page: origins parted by spaces, or "*" for anyone.
    `locale` is its holder's, if that is known. Otherwise their browser decides.
    """
    origins = frame_origin.split()
    for origin in origins:
        if not _ORIGIN.fullmatch(origin) or len(frame_origin) > 1000:
            raise ValueError(f"{origin!r} is not an origin such as https://lms.example.edu.")
    now, secret = timezone.now(), secrets.token_urlsafe(32)
    ReportLink.objects.filter(expires_at__lt=now).delete()
    ReportLink.objects.create(
        digest=digest(secret),
        submission=submission,
        issued_by=by,
        sight=sight,
        may_review=may_review and sight == Sight.REVIEW,
        may_answer=may_answer and sight < Sight.REVIEW,
        classmates=classmates,
        full_sources=classmates if full_sources is None else full_sources,
        actor=printable(actor, 200),
        frame_origin=" ".join(origins),
        language=languages.supported(locale),
        expires_at=now + lifetime,
    )
    return reverse("shared-report", args=[secret])


def holder(secret: str) -> LinkViewer | None:
    """None if the link is unknown or has expired."""
    links = ReportLink.objects.filter(expires_at__gt=timezone.now(), issued_by__is_active=True)
    link = (
        links.select_related("issued_by", "submission__assignment")
        .filter(digest=digest(secret))
        .first()
    )
    if link is None:
        return None
    course = frozenset([link.submission.assignment.course_id])
    return LinkViewer(link.issued_by, course, link=link, issuer=Viewer(link.issued_by, course))
