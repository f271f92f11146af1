"""Marks the authors that were read from the names of plain files. They keep all their papers."""

import hashlib
from collections import Counter
from typing import Any

from django.db import migrations
from django.db.models import F


def _key(origin: str) -> str:
    return f"name:{hashlib.sha256(origin.encode(errors='replace')).hexdigest()[:32]}"


def mark(apps: Any, _: Any) -> None:
    authors = apps.get_model("courses", "Author").objects
    jobs = apps.get_model("jobs", "Job").objects
    for author in authors.filter(key__startswith="name:").iterator():
        author.submissions.update(origin=author.key)
        papers = author.submissions.values_list("id", flat=True)
        if author.key == _key(f"file:{author.name}"):
            authors.filter(id=author.id).update(guessed=True)
            if len(papers) > 1:  # they were excused as each other's drafts
                jobs.bulk_create(
                    jobs.model(kind="refresh", subject=id, priority=20) for id in papers
                )
        else:
            _tell_parts_apart(author)


def _tell_parts_apart(author: Any) -> None:
    """Where an LMS's export held several files of one student's."""
    uploads = Counter(author.submissions.values_list("assignment", "created_at"))
    several = {assignment for (assignment, _), files in uploads.items() if files > 1}
    for paper in author.submissions.filter(assignment__in=several).annotate(
        name=F("document__filename")
    ):
        author.submissions.filter(id=paper.id).update(part=paper.name)


class Migration(migrations.Migration):
    dependencies = [("courses", "0004_certain_authors"), ("jobs", "0003_interruptions")]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
