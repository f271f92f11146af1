import pytest

from tests.api.caller import Caller


@pytest.fixture
def api(school):
    """The teacher of the school's course."""
    return Caller.of(school.teacher)
