import pytest

from plagcheck.meaning import setup


@pytest.fixture
def on(school, settings):
    """The school, with the search by meaning turned on and ready."""
    settings.MEANING = "on"
    setup.ready_model()
    return school
