"""Which papers' reports change when a source comes or goes."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from typing import Any
from uuid import UUID

from django.db.models import Q

from plagcheck.corpus import twins
from plagcheck.corpus.models import Document
from plagcheck.courses.models import Submission
from plagcheck.engine.align import Profile, align
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.shown import Shown
from plagcheck.reports.models import Match
from plagcheck.reports.parts import parts_of_each

TOGETHER = 50  # papers whose profiles are in memory at once
_WARNED = Q(submission__report__near_duplicate=True)


def among(papers: Iterable[tuple[int, Profile]], source: Profile, is_paper: bool) -> set[int]:
    """Each is judged as its own check would. `papers` and the result are by document id."""
    found: set[int] = set()
    waiting = iter(papers)
    while some := dict(islice(waiting, TOGETHER)):
        stored: defaultdict[int, list[dict[str, Any]]] = defaultdict(list)
        matches = Match.objects.filter(submission__document__in=some)
        for document_id, aligned in matches.values_list("submission__document", "aligned"):
            stored[document_id] += aligned
        for paper, parts in parts_of_each({id: essay.tokens for id, essay in some.items()}):
            apart = parts.apart_from_papers if is_paper else parts.apart
            passages = align(some[paper.document_id], source, apart)
            shown = Shown(parts)
            if is_paper:
                shown.add(map(Passage.from_json, stored[paper.document_id]), apart)
            if shown.is_news(passages, apart):
                found.add(paper.document_id)
    return found


def unwarned_twins(source: Document) -> list[int]:
    """By document id. With its words in another order, a twin shares no passage with it."""
    return twins.candidates(source, among=Q(submission__isnull=False) & ~_WARNED)


def relying_on(source: Document) -> set[UUID]:
    """The submissions whose reports name it, or may warn of it as a near-duplicate."""
    naming = Match.objects.filter(source=source).values_list("submission", flat=True)
    warned = Submission.objects.filter(document__in=twins.candidates(source, among=_WARNED))
    return {*naming, *warned.values_list("id", flat=True)}
