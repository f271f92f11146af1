"""What is on a phone's first screen."""

from datetime import timedelta

from django.utils import timezone

from plagcheck.reports.assignments import update_assignment
from tests.support.pages import assert_accessible, sign_in_as

# What a browser's own bars leave of a screen of 390 by 844.
SCREEN = {"width": 390, "height": 740}


def is_on_the_first_screen(locator):
    box = locator.bounding_box()
    return box["y"] + box["height"] <= SCREEN["height"]


def test_a_teachers_first_paper_and_a_students_result(live_server, case, page):
    school, due_at = case.school, timezone.now() + timedelta(days=1)
    update_assignment(school.assignment, due_at=due_at, closes_at=due_at, instructions="Argue.")
    school.student("Absent Ali")
    assignment = f"{live_server.url}/assignments/{school.assignment.id}"

    sign_in_as(page, live_server.url, school.teacher)
    page.set_viewport_size(SCREEN)
    for url in (live_server.url, f"{live_server.url}/queue", assignment):
        page.goto(url)
        assert is_on_the_first_screen(page.get_by_role("link", name="Aurelia Author")), url
    page.get_by_text("1 of 3 has not handed in").click()
    assert_accessible(page)
    page.goto(f"{live_server.url}/courses/{school.course.id}/people/{case.author.id}")
    assert_accessible(page)

    page.context.clear_cookies()
    sign_in_as(page, live_server.url, case.author)
    page.set_viewport_size(SCREEN)
    page.goto(assignment)
    result = page.get_by_text(f"{case.score:.0f}%")
    assert is_on_the_first_screen(result)
    assert result.bounding_box()["y"] < page.locator("[data-upload]").bounding_box()["y"]
    assert_accessible(page)
