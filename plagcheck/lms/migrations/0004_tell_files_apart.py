"""Brings back the papers that an unrelated later file from Moodle or Open edX had hidden."""

from collections import Counter
from typing import Any

from django.db import migrations


def tell_apart(apps: Any, _: Any) -> None:
    uploads = apps.get_model("lms", "Upload").objects
    papers = apps.get_model("courses", "Submission").objects
    uploads.filter(assignment__external_id="tca").update(replaces=False)
    sent = uploads.exclude(submission=None).order_by("submission__created_at", "created_at")
    fields = ("id", "replaces", "submission", "submission__document__filename")
    versions: Counter[tuple[object, ...]] = Counter()
    for id, replaces, paper, filename, *owner in sent.values_list(*fields, "assignment", "author"):
        part = filename if replaces else str(id)
        versions[*owner, part] += 1
        papers.filter(id=paper).update(part=part, version=versions[*owner, part])


class Migration(migrations.Migration):
    dependencies = [("lms", "0003_files_of_a_paper"), ("courses", "0005_mark_guessed_authors")]

    operations = [migrations.RunPython(tell_apart, migrations.RunPython.noop)]
