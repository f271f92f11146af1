"""A course's authors, and correcting who wrote what."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.courses import enrolment
from plagcheck.courses.access import Viewer
from plagcheck.courses.members import MembershipError
from plagcheck.courses.models import Author
from plagcheck.pages import listing
from plagcheck.pages.viewing import signed_in
from plagcheck.reports import same_author
from plagcheck.reviews import attribution
from plagcheck.reviews.actions import Invalid
from plagcheck.web.forms.authors import MergeForm, MoveForm, NameForm


@signed_in
def everyone(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    course = get_object_or_404(viewer.managed_courses(), id=id)
    namesakes = same_author.namesakes(course)
    if request.method == "POST":
        ticked = request.POST.getlist("namesakes")
        for authors in namesakes:
            if _ids(authors) in ticked:
                _merge_all(request, viewer, authors)
        return redirect("course-authors", id)
    named = Count("submissions", filter=Q(submissions__assignment__blind=False))
    context = {
        "course": course,
        "teaching": True,
        "page": listing.page_of(request, enrolment.all_authors(course).annotate(papers=named)),
        "namesakes": [(_ids(authors), authors) for authors in namesakes],
    }
    return render(request, "courses/authors.html", context)


def _ids(authors: list[Author]) -> str:
    """Names the very authors that were shown, so that a newcomer is not merged unseen."""
    return " ".join(sorted(author.id.hex for author in authors))


def _merge_all(request: HttpRequest, viewer: Viewer, authors: list[Author]) -> None:
    kept, *others = authors
    try:
        with transaction.atomic():
            for other in others:
                kept = attribution.merge(viewer, kept, other)
    except (Invalid, MembershipError) as refusal:
        messages.error(request, f"{kept}: {refusal}")
    else:
        messages.success(request, _("%s is one author now.") % kept)


@signed_in
def author(request: HttpRequest, viewer: Viewer, id: UUID) -> HttpResponse:
    shown = get_object_or_404(attribution.changeable(viewer), id=id)
    change = request.POST.get("change", "")
    offered: dict[str, forms.Form] = {
        "rename": NameForm(request.POST if change == "rename" else None, initial={"name": shown}),
        "merge": MergeForm(request.POST if change == "merge" else None, author=shown),
        "move": MoveForm(request.POST if change == "move" else None, author=shown),
        "confirm": forms.Form(request.POST),
    }
    if (form := offered.get(change)) and form.is_valid():
        try:
            changed = _apply(viewer, shown, form)
        except (Invalid, MembershipError) as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("The change was saved. The reports follow it."))
            return redirect("author", changed.id)
    papers = listing.rows(viewer, listing.newest_first(attribution.named_papers(shown)))
    context = {"course": shown.course, "author": shown, "rows": papers, **offered}
    return render(request, "courses/author.html", context)


def _apply(viewer: Viewer, author: Author, form: forms.Form) -> Author:
    """Returns the author to show next."""
    fields = form.cleaned_data
    match form:
        case NameForm():
            attribution.rename(viewer, author, fields["name"])
        case MergeForm():
            return attribution.merge(viewer, fields["other"], author)
        case MoveForm() if fields["to"]:
            author = fields["to"]
            attribution.reassign(viewer, list(fields["papers"]), author)
        case MoveForm():
            return attribution.split(viewer, list(fields["papers"]), fields["new_name"])
        case _:
            attribution.confirm(viewer, author)
    return author


@require_POST
@signed_in
def answer(request: HttpRequest, viewer: Viewer, id: UUID, other: UUID) -> HttpResponse:
    """To "Same author?"."""
    papers = viewer.reviewable_submissions()
    pair = get_object_or_404(papers, id=id), get_object_or_404(papers, id=other)
    try:
        attribution.answer(viewer, *pair, same=request.POST.get("same") == "yes")
    except (Invalid, MembershipError) as refusal:
        messages.error(request, str(refusal))
    return redirect("report", id)
