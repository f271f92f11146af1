"""The reasons why a paper's score cannot be taken at its word, however low it is.

A paper with a caution shows it in the inbox, waits for a decision even at 0%, and is left out of
"tick all". To add one, give it a row in `CAUTIONS`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from django.db.models import Case, CharField, Exists, OuterRef, Q, QuerySet, Value, When
from django.db.models.functions import Concat
from django.utils.translation import gettext_lazy as _

from plagcheck.courses.models import Submission
from plagcheck.reports.models import Search, Stage

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True, slots=True)
class Caution:
    label: "StrOrPromise"
    applies: Q
    """A condition on a submission."""


def _noticed(*codes: str) -> Q:
    return reduce(or_, (Q(report__notices__contains=[{"code": code}]) for code in codes))


def _flagged(code: str) -> Q:
    return Q(report__flags__contains=[{"code": code}])


def _searching(*stages: Stage) -> Q:
    return Q(Exists(Search.objects.filter(submission=OuterRef("id"), stage__in=stages)))


CAUTIONS = {
    "lookalike_characters": Caution(_("Look-alike letters"), _flagged("lookalike_characters")),
    "invisible_characters": Caution(_("Invisible characters"), _flagged("invisible_characters")),
    "hidden_text": Caution(_("Hidden text"), _flagged("hidden_text")),
    "mostly_excluded": Caution(
        _("Mostly not scored"), _noticed("mostly_quotation", "mostly_excluded")
    ),
    "partly_unread": Caution(
        _("Partly unread"),
        _noticed("unread_pages", "unread_pictures", "unread_parts", "unverified_pages"),
    ),
    "near_duplicate": Caution(_("Near-duplicate"), Q(report__near_duplicate=True)),
    "same_author": Caution(_("Same author?"), _noticed("possibly_own_paper")),
    "outdated": Caution(_("Out of date"), _noticed("outdated")),
    "search_failed": Caution(_("Search failed"), _searching(Stage.FAILED)),
    "search_pending": Caution(_("Still searching"), _searching(Stage.SEARCHING, Stage.SCORING)),
}
ANY = reduce(or_, (caution.applies for caution in CAUTIONS.values()))


def annotated(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """So that `codes` costs no query."""
    words = (Case(When(c.applies, then=Value(f"{code} "))) for code, c in CAUTIONS.items())
    return submissions.annotate(caution_codes=Concat(*words, output_field=CharField()))


def load(papers: Sequence[Submission]) -> None:
    """Does in one query for papers at hand what `annotated` does for a query."""
    if lacking := {paper.id: paper for paper in papers if "caution_codes" not in vars(paper)}:
        for fresh in annotated(Submission.objects.filter(id__in=lacking).only("id")):
            vars(lacking[fresh.id])["caution_codes"] = vars(fresh)["caution_codes"]


def codes(paper: Submission) -> list[str]:
    """Keys of `CAUTIONS`. They are for reviewers alone."""
    load([paper])
    return str(vars(paper).get("caution_codes", "")).split()


def labels(paper: Submission) -> list[str]:
    return [str(CAUTIONS[code].label) for code in codes(paper)]
