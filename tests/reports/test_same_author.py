import pytest

from plagcheck.courses import enrolment
from plagcheck.reports import bundles
from tests.support.prose import prose
from tests.support.school import as_file


def upload(school, text, name, assignment=None):
    files = [(as_file(text), name)]
    return bundles.submit_all(assignment or school.assignment, files, school.teacher).submissions[0]


def warned(school, paper):
    report = school.report(paper)
    assert report.score > 90
    return [notice["code"] for notice in report.notices] == ["possibly_own_paper"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Ana Ruíz_4711_assignsubmission_file/essay.txt", True),
        ("ruizana_4711_90210_essay.txt", True),
        ("History - RUIZ, Ana - final.txt", True),
        ("Mariana Ruiz.txt", False),
        ("Ana.txt", False),
    ],
)
def test_an_upload_under_a_students_name_warns_in_both_reports(school, name, expected):
    own = school.submit(prose(1), school.student("Ana Ruiz"))
    collected = upload(school, f"{prose(1)} The end.", name)
    assert warned(school, own) == warned(school, collected) == expected


def test_the_same_file_in_the_library_or_a_teachers_check_warns(school):
    school.add_source(prose(1))
    upload(school, prose(2), "draft.txt", enrolment.quick_checks(school.teacher))
    assert warned(school, school.submit(prose(1))) and warned(school, school.submit(prose(2)))


def test_one_file_from_two_students_is_not_excused(school):
    handed_in = [school.submit(prose(1)) for _ in range(2)]
    collected = [upload(school, prose(2), f"Student {n}.txt") for n in (1, 12)]
    assert not any(warned(school, paper) for paper in handed_in + collected)


def test_the_warning_tells_nothing_of_another_courses_names(school):
    upload(school, prose(1), "Ana Ruiz.txt", school.other_assignment())
    assert not warned(school, school.submit(prose(1), school.student("Ana Ruiz")))
