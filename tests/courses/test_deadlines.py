from datetime import timedelta

import pytest
from django.utils import timezone

from plagcheck.courses import attendance, enrolment
from plagcheck.courses.access import Sight, Viewer
from plagcheck.courses.models import Submission
from plagcheck.reports.assignments import update_assignment
from plagcheck.reports.tasks import REFRESH
from plagcheck.reviews import actions, links
from tests.support.prose import prose

HOUR = timedelta(hours=1)


def hand_in(school, user, text=None, **fields):
    body = {"assignment": school.assignment.id, "text": text or prose("essay", 40), **fields}
    return school.api(user).post("/api/v1/submissions", body)


def configure(school, **settings):
    path = f"/api/v1/assignments/{school.assignment.id}"
    return school.api(school.teacher).patch(path, settings, "application/json")


def test_after_the_cut_off_only_a_teacher_adds_a_paper(school):
    ana, page = school.student("Ana"), f"/assignments/{school.assignment.id}"
    configure(school, closes_at=timezone.now() + HOUR)
    assert hand_in(school, ana).status_code == 202
    configure(school, closes_at="2020-01-05T08:00:00Z")

    refused = hand_in(school, ana)
    assert (refused.status_code, refused.json()["error"]["code"]) == (409, "closed")
    said = school.client(ana).post(page, {"text": prose("late", 40)}).text
    assert "was not stored" in said and "closed on 5 Jan 2020, 08:00 UTC" in said
    assert "data-upload" not in said
    assert hand_in(school, school.teacher, author="ana").status_code == 202
    assert Submission.objects.count() == 2


def test_the_limit_counts_groups_and_further_parts_but_no_unreadable_file(school):
    ana, ben = school.student("Ana"), school.student("Ben")
    group = enrolment.author_named(school.course, "group:1", "Herons", [ana, ben])
    configure(school, max_resubmissions=1)
    assert hand_in(school, ana, "Too short.").status_code == 202
    school.settle()
    assert hand_in(school, ben, author=group.key).status_code == 202
    assert (
        "still hand in 1 file."
        in school.client(ana).get(f"/assignments/{school.assignment.id}").text
    )
    assert hand_in(school, ana).status_code == 202
    for trick in ({}, {"part": "appendix"}, {"author": group.key}):
        assert hand_in(school, ana, **trick).json()["error"]["code"] == "resubmission_limit"
    assert hand_in(school, ben).status_code == 202


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"hold_reports": True}, "hold_reports"),
        ({"due_at": "2030-01-02T00:00Z", "closes_at": "2030-01-01T00:00Z"}, "closes_at"),
    ],
)
def test_settings_that_contradict_each_other_are_refused(school, settings, field):
    assert configure(school, **settings).json()["error"]["message"].startswith(field)
    form = {"name": "Essay", "student_view": "report", "min_words": 0, **settings}
    page = school.client(school.teacher).post(f"/assignments/{school.assignment.id}/settings", form)
    assert list(page.context["form"].errors) == [field]


def test_held_results_reach_a_student_by_no_way_until_the_due_date(case):
    school, api = case.school, case.school.api(case.author)
    link = links.issue(case.essay, Sight.REPORT, by=school.teacher)

    def seen():
        return (
            api.get(f"/api/v1/submissions/{case.id}").json()["score"] is not None,
            api.get(f"/api/v1/submissions/{case.id}/report").status_code == 200,
            school.client(case.author).get(f"{case.url}/evidence").status_code == 200,
            school.client(case.author).get(f"{link}/evidence").status_code == 200,
            Viewer(case.author).may_quick_check,
        )

    configure(school, hold_reports=True, due_at=timezone.now() + HOUR)
    assert not any(seen())
    assert "held back until" in school.client(case.author).get(case.url).text
    configure(school, due_at=timezone.now() - HOUR)
    assert all(seen())


def test_the_status_does_not_tell_a_student_that_a_held_report_has_a_new_match(case):
    def pending(user):
        return case.school.api(user).get("/api/v1/status").json()["pending"]

    REFRESH.enqueue([case.id])
    assert pending(case.author) == 1
    configure(case.school, hold_reports=True, due_at=timezone.now() + HOUR)
    assert (pending(case.author), pending(case.school.teacher)) == (0, 1)
    hand_in(case.school, case.author)
    assert pending(case.author) == 1


def test_a_students_quick_check_matches_classmates_only_where_the_teacher_allows_it(case):
    school = case.school
    check = school.submit(case.text, case.author, enrolment.quick_checks(case.author))
    teachers = school.submit(
        case.text, "someone", enrolment.quick_checks(school.teacher), store=False
    )

    def sources(paper):
        return {source.id for source in school.report(paper).sources}

    assert sources(check) == {case.book.public_id, case.foreign.id, case.id}
    assert case.peer.id in sources(teachers)
    later = school.submit(case.texts["peer"], school.student("Later"))
    assert later.id not in sources(check)
    update_assignment(school.assignment, quick_check_matches=True)
    assert case.peer.id in sources(check)
    update_assignment(school.assignment, quick_check_matches=False)
    assert case.peer.id not in sources(check)


def test_who_has_not_handed_in(school):
    ana, ben, cem, _dee = map(school.student, ["Ana", "Ben", "Cem", "Deepa"])
    enrolment.author_named(school.course, "group:1", "Herons", [ana, ben])
    school.submit(prose("group", 40), "group:1")
    school.submit("Too short.", cem)
    school.submit(prose("unknown", 40), "no account")
    school.settle()
    found = attendance.of(school.assignment)
    assert [(str(a.user), a.tried) for a in found.absentees] == [("Cem", True), ("Deepa", False)]
    assert (found.students, found.missing, found.unlinked) == (4, 2, 1)

    inbox, teacher = f"/assignments/{school.assignment.id}", school.client(school.teacher)
    assert "Deepa" in teacher.get(inbox).text
    configure(school, blind=True)
    assert "2 of 4 have not" in teacher.get(inbox).text and "Deepa" not in teacher.get(inbox).text
    answer = school.api(school.teacher).get(f"/api/v1{inbox}/attendance").json()
    assert (answer["missing"], answer["absentees"]) == (2, None)


def test_past_decisions_are_those_of_ones_own_courses_and_never_blind_ones(school):
    ana = school.student("Ana")
    blind = school.course.assignments.create(name="Blind exam", blind=True)
    for assignment in (school.assignment, blind, school.other_assignment()):
        paper = school.submit(prose(assignment.name, 40), ana, assignment)
        actions.decide(Viewer(school.administrator), paper, "confirmed")

    def listed(user, path):
        page = school.client(user).get(path).text
        return [name for name in ("Essay", "Blind exam", "Project") if f">{name}<" in page]

    assert listed(school.teacher, f"/courses/{school.course.id}/people/{ana.id}") == ["Essay"]
    assert listed(school.administrator, f"/people/{ana.id}") == ["Essay", "Project"]
    path = f"/api/v1/courses/{school.course.id}/members/{ana.id}/decisions"
    (paper,) = school.api(school.teacher).get(path).json()["results"]
    assert paper["decision"]["verdict"] == "confirmed"
