"""Pages inside an LMS are in the language that the LMS names."""

import pytest
from django.test import Client
from django.utils import translation

from plagcheck.courses.models import Submission
from plagcheck.jobs.runner import drain
from tests.lms.simulated_platform import STUDENT, TEACHER
from tests.support.prose import prose


@pytest.fixture(autouse=True)
def english_afterwards():
    yield
    translation.deactivate()


@pytest.mark.parametrize(
    ("presentation", "language"),
    [({"locale": "de_AT"}, "de"), ({"locale": "ja"}, "fr"), ({"locale": None}, "fr"), (7, "fr")],
)
def test_the_launchs_locale_wins_over_the_browsers(lms, presentation, language):
    url = lms.open("tom", TEACHER, launch_presentation=presentation)
    assert f'lang="{language}"' in Client(headers={"Accept-Language": "fr"}).get(url).text


def test_it_lasts_into_the_report(lms):
    url = lms.open("ana", STUDENT, launch_presentation={"locale": "ar"})
    Client().post(url, {"text": prose("essay", 60)})
    drain()
    report = Client().get(f"{url}/reports/{Submission.objects.get().id}", follow=True)
    assert report.status_code == 200 and 'lang="ar" dir="rtl"' in report.text
