from datetime import UTC, datetime

import pytest
from django.urls import reverse
from django.utils import timezone

from plagcheck.accounts import setup, time_zones
from tests.support.pages import PASSWORD, assert_accessible
from tests.support.prose import prose

SETTINGS = {"name": "Essay", "student_view": "report", "min_words": 0}


@pytest.fixture(autouse=True)
def _no_zone_is_left_on():
    yield
    timezone.deactivate()


def test_work_handed_in_at_night_is_in_time_for_a_morning_deadline_in_los_angeles(school):
    school.client(school.administrator).post("/school", {"time_zone": "America/Los_Angeles"})
    path = f"/assignments/{school.assignment.id}"
    school.client(school.teacher).post(
        f"{path}/settings", SETTINGS | {"due_at": "2026-03-02T08:00"}
    )
    school.assignment.refresh_from_db()
    assert school.assignment.due_at == datetime(2026, 3, 2, 16, tzinfo=UTC)

    ana = school.student("Ana")
    paper = school.submit(prose("essay", 40), ana)
    paper.created_at = datetime(2026, 3, 2, 9, 14, tzinfo=UTC)  # 01:14 there
    assert not paper.is_late

    client = school.client(ana)
    for own, shown in (("", "2 Mar 2026, 08:00 PST"), ("Asia/Dubai", "2 Mar 2026, 20:00 UTC+04")):
        client.post("/account", {"time_zone": own})
        for page in ("/", path, f"/courses/{school.course.id}"):
            assert f"Due {shown}" in client.get(page).text
    assert school.api(ana).get(f"/api/v1{path}").json()["due_at"] == "2026-03-02T16:00:00Z"


def test_a_time_that_the_clocks_skip_is_refused(school):
    time_zones.choose_for_school("Europe/Berlin")
    form = SETTINGS | {"due_at": "2026-03-29T02:30"}
    page = school.client(school.teacher).post(f"/assignments/{school.assignment.id}/settings", form)
    assert "Europe/Berlin" in page.context["form"].errors["due_at"][0]


@pytest.mark.parametrize("path", ["/school", "/account"])
def test_what_is_no_zone_is_not_saved(school, path):
    page = school.client(school.administrator).post(path, {"time_zone": "../Mars/Olympus"})
    assert "Select a valid choice" in page.text
    school.administrator.refresh_from_db()
    assert time_zones.of(school.administrator).key == "UTC"


def test_the_variable_wins_over_the_page(school, settings):
    time_zones.choose_for_school("Asia/Tokyo")
    settings.TIME_ZONE, settings.TIME_ZONE_IS_FIXED = "Europe/Berlin", True
    school.client(school.teacher).get("/")
    assert timezone.get_current_timezone_name() == "Europe/Berlin"


def test_setup_takes_the_zone_from_the_browser(live_server, browser):
    with browser.new_context(timezone_id="America/Los_Angeles") as context:
        page = context.new_page()
        page.goto(live_server.url + reverse("setup", args=[setup.new_secret()]))
        page.get_by_label("Username").fill("head")
        for field in page.locator("[type=password]").all():
            field.fill(PASSWORD)
        page.get_by_role("button", name="Create account").click()
        page.get_by_role("link", name="School", exact=True).click()
        assert time_zones.chosen_for_school() == "America/Los_Angeles"
        assert_accessible(page)
