import pytest

from plagcheck.courses import enrolment, members
from plagcheck.reports import intake, removal
from plagcheck.reports.tasks import refresh_assignment
from tests.support.prose import prose
from tests.support.school import as_file


def test_reports_follow_who_is_in_a_group(school):
    ana, ben = school.student("Ana"), school.student("Ben")
    teacher, groups = school.client(school.teacher), f"/courses/{school.course.id}/groups"
    teacher.post(f"{groups}/new", {"name": "Rowers", "users": [ben.id]})
    group = enrolment.groups(school.course).get()
    joint = intake.submit(school.assignment, group, as_file(prose(1)), "joint.txt")
    draft = school.submit(prose(1), ana)
    for users, score in (([ben], 100), ([ana, ben], 0), ([ben], 100)):
        teacher.post(f"{groups}/{group.id}", {"name": "Rowers", "users": [m.id for m in users]})
        assert (school.report(joint).score, school.report(draft).score) == (score, score)


@pytest.mark.parametrize("leaves", ["the course", "the school"])
def test_a_group_is_not_scored_for_the_draft_of_a_member_who_has_left(school, leaves):
    ana, ben = school.student("Ana"), school.student("Ben")
    group = enrolment.author_named(school.course, "group:1", "Rowers", [ana, ben])
    draft, joint = (school.submit(prose(1), by) for by in (ana, group.key))
    if leaves == "the course":
        members.remove_member(school.course, ana)
    else:
        removal.delete_account(ana)
    refresh_assignment(school.assignment.id)
    assert (school.report(joint).score, school.report(draft).score) == (0, 0)
    assert school.report(joint).sources[0].own
    assert school.report(school.submit(prose(1), ben)).score == 100
