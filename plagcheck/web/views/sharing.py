"""Who shares text with whom."""

from dataclasses import dataclass
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from plagcheck.courses.access import Viewer
from plagcheck.pages import listing
from plagcheck.pages.viewing import signed_in
from plagcheck.reports import sharing
from plagcheck.web.drawing import Dot, draw

THRESHOLDS = (sharing.MIN_SHARED_WORDS, 50, 100, 250)
GROUPS_PER_PAGE = 20
PARTNERS_SHOWN = 5  # the report names the rest


@dataclass(frozen=True, slots=True)
class Entry:
    member: sharing.Member
    row: listing.Row
    dot: Dot
    partners: list[tuple[str, int]]
    """Names and shared words, most first."""
    more: int


@signed_in
def groups(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    assignment = get_object_or_404(viewer.managed_assignments(), id=id)
    words = next((n for n in THRESHOLDS if str(n) == request.GET.get("words")), THRESHOLDS[0])
    page = listing.page_of(request, sharing.groups(assignment, words), GROUPS_PER_PAGE)
    context = {
        "assignment": assignment,
        "page": page,
        "groups": [_shown(viewer, group) for group in page],
        "thresholds": THRESHOLDS,
        "words": words,
    }
    return render(request, "assignments/sharing.html", context)


def _shown(viewer: Viewer, group: sharing.Group) -> dict[str, object]:
    rows = listing.rows(viewer, (member.paper for member in group.members))
    partners: list[list[tuple[str, int]]] = [[] for _ in rows]
    for link in group.links:
        partners[link.earlier].append((rows[link.later].author, link.words))
        partners[link.later].append((rows[link.earlier].author, link.words))
    drawing = draw(group)
    entries = [
        Entry(member, row, dot, others[:PARTNERS_SHOWN], len(others[PARTNERS_SHOWN:]))
        for member, row, dot, others in zip(
            group.members, rows, drawing.dots, partners, strict=True
        )
    ]
    collected = any(member.collected for member in group.members)
    return {"drawing": drawing, "entries": entries, "collected": collected}
