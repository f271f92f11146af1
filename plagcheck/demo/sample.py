"""Loads and removes the example. Its people, places and sources are invented."""

from pathlib import Path

from django.db import transaction

from plagcheck.corpus import documents
from plagcheck.courses import enrolment
from plagcheck.courses.models import Course, Submission
from plagcheck.demo.models import Demo
from plagcheck.reports import intake, removal

HERE = Path(__file__).parent


@transaction.atomic
def load_once() -> None:
    if Demo.objects.exists():
        return
    course = Course.objects.create(name="Year 11 Geography (example)")
    demo = Demo.objects.create(course=course)
    for path in sorted((HERE / "sources").glob("*.txt")):
        with path.open("rb") as file:
            title = path.read_text("utf-8").partition("\n")[0]
            source, new = intake.add_source(file, path.name, title=title)
        if new:
            demo.sources.add(documents.index(source))
    assignment = course.assignments.create(name="How should our town prepare for floods?")
    for path in sorted((HERE / "papers").iterdir()):
        author = enrolment.author_named(course, path.stem, path.stem.replace("-", " ").title())
        with path.open("rb") as file:
            intake.submit(assignment, author, file, path.name)


def is_loaded() -> bool:
    return Demo.objects.exclude(course=None, sources=None).exists()


def remove() -> None:
    """It takes one click, so a class in which someone has put real papers stays, with those."""
    for demo in Demo.objects.all():
        if demo.course:
            _remove_class(demo.course)
        for source in demo.sources.all():
            removal.delete_source(source)
    Demo.objects.update(course=None)


def _remove_class(course: Course) -> None:
    papers = Submission.objects.filter(assignment__course=course)
    invented = [path.stem for path in (HERE / "papers").iterdir()]
    for paper in papers.filter(author__key__in=invented, version=1, document__added_by=None):
        removal.delete_submission(paper)
        removal.forget_author(paper.author_id)
    if not papers.exists():
        removal.delete_course(course)
