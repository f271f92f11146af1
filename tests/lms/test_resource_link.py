"""Handing in and reviewing through a plain link. No client here keeps a cookie."""

from datetime import timedelta

import pytest
from django.test import Client

from plagcheck.accounts.models import User
from plagcheck.courses.models import Assignment, Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.lti import visits
from plagcheck.lms.models import Platform
from plagcheck.reports.tasks import REFRESH
from tests.lms.simulated_platform import STUDENT, TEACHER
from tests.support.prose import excerpt, prose

SHARED = prose("shared", 90)


def get(url):
    return Client().get(url, follow=True)


def hand_in(lms, student, **claims):
    url = lms.open(student, STUDENT, **claims)
    text = f"{prose(student, 90)} {SHARED}"
    assert Client(enforce_csrf_checks=True).post(url, {"text": text}).status_code == 302
    drain()
    return url, Submission.objects.latest("created_at")


def test_a_student_sees_their_own_work_and_a_teacher_everyones(lms):
    _, bens = hand_in(lms, "benedict")
    url, anns = hand_in(lms, "annabel")
    assert f"{anns.report.score:.0f}%" in get(url).text and anns.report.score > 40
    own_report = get(f"{url}/reports/{anns.id}").text
    assert excerpt(prose("annabel"), 1, 4) in own_report
    assert "Benedict" not in own_report + get(url).text
    assert get(f"{url}/reports/{bens.id}").status_code == 404
    assert get(f"{url}/settings").status_code == 404

    inbox = lms.open("tom", TEACHER)
    assert "Annabel" in get(inbox).text and "Benedict" in get(inbox).text
    assert "Benedict" not in get(f"{inbox}?search=anna").text
    assert "Benedict" in get(f"{inbox}/reports/{anns.id}").text


def test_a_teachers_settings_reach_the_reports_and_the_students(lms):
    hand_in(lms, "benedict")
    url, paper = hand_in(lms, "annabel")
    inbox = lms.open("tom", TEACHER)
    chosen = {"template_text": SHARED, "student_view": "nothing", "min_words": 0, "blind": "on"}
    assert (
        Client()
        .post(f"{inbox}/settings", chosen | {"store_papers": "on", "search_web": "on"})
        .status_code
        == 302
    )
    drain()
    assert Submission.objects.get(id=paper.id).report.score == 0
    assert "%</span>" not in get(url).text
    assert excerpt(prose("annabel"), 1, 4) not in get(f"{url}/reports/{paper.id}").text
    assert "Annabel" not in get(inbox).text
    assert paper.assignment.events.get().actor == "Tom"


def test_a_visit_reaches_one_assignment(lms, other_lms):
    _, paper = hand_in(lms, "annabel")
    for inbox in (
        lms.open("tom", TEACHER, resource_link={"id": "link-2"}),
        lms.open("tom", TEACHER, context={"id": "course-2"}),
        other_lms.open("tom", TEACHER),
    ):
        assert "Annabel" not in get(inbox).text
        assert get(f"{inbox}/reports/{paper.id}").status_code == 404


@pytest.mark.parametrize("ending", ["time", "platform", "account", "tampering"])
def test_a_visit_ends(lms, monkeypatch, ending):
    url = lms.open("tom", TEACHER)
    assert get(url).status_code == 200
    match ending:
        case "time":
            monkeypatch.setattr(visits, "LIFETIME", timedelta(seconds=-1))
        case "platform":
            Platform.objects.update(enabled=False)
        case "account":
            User.objects.update(is_active=False)
        case "tampering":
            url += "x"
    assert get(url).status_code == 403


def test_a_teacher_who_became_a_student_loses_the_inbox_at_once(lms):
    hand_in(lms, "annabel")
    inbox = lms.open("tom", TEACHER)
    lms.open("tom", STUDENT)
    assert "Annabel" not in get(inbox).text


def test_an_empty_form_is_shown_again_with_its_error(lms):
    assert "Choose a file" in Client().post(lms.open("ann", STUDENT)).text


def test_names_follow_the_lms_and_stay_text(lms):
    lms.open("tom", TEACHER)
    url = lms.open("tom", TEACHER, resource_link={"id": "link-1", "title": "<i>New\0</i>" * 40})
    assert "&lt;i&gt;New" in get(url).text and "<i>" not in get(url).text
    assert Assignment.objects.count() == 1


def test_a_students_list_does_not_show_that_another_paper_has_matched(lms):
    url, paper = hand_in(lms, "annabel")
    REFRESH.enqueue([paper.id])
    assert not get(url).context["busy"] and get(lms.open("tom", TEACHER)).context["busy"]
