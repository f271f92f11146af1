"""Being copied or quoted must not read as copying."""

import pytest

from plagcheck.reports import bundles
from plagcheck.reports.assignments import update_assignment
from tests.support.prose import excerpt, prose
from tests.support.school import as_file

ONE, TWO = prose("one", 60), prose("two", 60)
ESSAY = f"{ONE} {TWO}"


def scores(school, paper):
    report = school.report(paper)
    return round(report.score), round(report.later_score)


def test_teacher_and_student_are_told_how_much_comes_from_later_papers(school):
    ana = school.student("Ana")
    school.add_source(ONE)
    paper = school.submit(ESSAY, ana)
    copy = school.submit(ESSAY)
    assert (scores(school, paper), scores(school, copy)) == ((100, 50), (100, 0))
    inbox, report = f"/assignments/{school.assignment.id}", f"/submissions/{paper.id}"
    for user in (school.teacher, ana):
        client = school.client(user)
        assert client.get(inbox).text.count("50% from later papers") == 1
        for path in (report, f"{report}/evidence"):
            assert "50% comes from papers that were handed in later" in client.get(path).text
    for view, told in (("score", True), ("nothing", False)):
        update_assignment(school.assignment, student_view=view)
        for path in (inbox, report):
            assert ("50%" in client.get(path).text) == told
        described = school.api(ana).get(f"/api/v1{report}").json()
        assert described["later_score"] == (50 if told else None)


def test_each_word_counts_from_the_first_version_that_had_it(school):
    school.submit(ONE, "ana")
    ben = school.submit(ESSAY, "ben")
    ana = school.submit(ESSAY, "ana")
    assert scores(school, ana) == scores(school, ben) == (100, 50)


def test_a_teachers_upload_says_nothing_of_who_was_first(school):
    paper = school.submit(ESSAY)
    files = [(as_file(ESSAY), "ben.txt")]
    (upload,) = bundles.submit_all(school.assignment, files, school.teacher).submissions
    assert scores(school, paper) == scores(school, upload) == (100, 0)


@pytest.mark.parametrize(
    ("sentence", "quotes", "scored"),
    [
        ("As Ana Ruiz writes, “{}”", True, False),
        ("One classmate holds that “{}” (RUÍZ, 2026).", True, False),
        ("One classmate holds that “{}” (Okafor, 2026).", True, True),
        ("As Ana Ruiz writes, {}", False, True),
    ],
)
def test_words_that_a_classmate_quotes_under_the_authors_name_are_not_scored(
    school, sentence, quotes, scored
):
    paper = school.submit(ESSAY, school.student("Ana Ruiz"))
    school.submit(f"{prose(3, 60)} {sentence.format(excerpt(ESSAY, 20, 40))} {prose(4, 60)}")
    report = school.report(paper)
    (source,) = report.sources
    assert (source.quotes, report.score > 0) == (quotes, scored)
    assert {passage.excluded for passage in source.passages} == {None if scored else "credited"}
    page = school.client(school.teacher).get(f"/submissions/{paper.id}").text
    assert ("Quotes these words" in page) == quotes


def test_a_citation_excuses_only_the_words_that_it_quotes(school):
    paper = school.submit(ESSAY, school.student("Ana Ruiz"))
    school.submit(f"{prose(3, 40)} Ruiz says: “{ONE}” {TWO}")
    assert scores(school, paper) == (50, 50)


def test_copying_what_a_namesake_is_quoted_as_saying_is_scored(school):
    school.submit(f"{prose(3, 60)} As Smith (1776) has it, “{ONE}”")
    assert scores(school, school.submit(ESSAY, school.student("Jo Smith"))) == (50, 0)


def test_a_new_version_keeps_the_credit_for_words_that_its_draft_had_first(school):
    ana = school.student("Ana Ruiz")
    school.submit(f"{ONE} {prose(5, 60)}", ana)
    school.submit(f"{prose(3, 40)} Ruiz says: “{ONE}” {prose(4, 40)} Ruiz (1776) says: “{TWO}”")
    paper = school.submit(ESSAY, ana)
    assert scores(school, paper) == (50, 0)
    scored = [p for p in school.report(paper).sources[0].passages if not p.excluded]
    assert [p.start for p in scored] == [ESSAY.index(TWO)]
