import io

import pytest

from plagcheck.cli import backups
from plagcheck.corpus.models import WEB, Document
from tests.support.prose import prose
from tests.support.school import School


@pytest.mark.django_db(transaction=True)
def test_the_summary_tells_web_pages_from_library_sources():
    school = School()
    school.submit(prose("essay"))
    _book, *pages = (school.add_source(prose(seed)) for seed in range(3))
    Document.objects.filter(id__in=[page.id for page in pages]).update(scope=WEB)
    summary = backups.summary(backups.write(io.BytesIO()))
    assert summary == "submissions: 1, library sources: 1, web pages: 2"
