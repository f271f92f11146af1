"""Only a certain identity excuses a match or hides a paper, and a teacher can mend the rest."""

import importlib

import pytest
from django.apps import apps

from plagcheck.courses import enrolment
from plagcheck.courses.models import Author, Submission
from plagcheck.reports import authors, bundles, intake
from plagcheck.reports.assignments import update_assignment
from plagcheck.reviews import inbox
from tests.support.prose import prose
from tests.support.school import as_file
from tests.support.zips import moodle_export, zip_of

ESSAY = prose("essay", 60)


def collect(school, content, name="essay.txt", assignment=None, **options):
    files = [(as_file(content), name)]
    assignment = assignment or school.assignment
    return bundles.submit_all(assignment, files, school.teacher, **options).submissions


def scores(school, *papers):
    return [school.report(paper).score for paper in papers]


def listed():
    return set(inbox.latest(Submission.objects.all()))


def answer(school, paper, other, same):
    school.settle()
    path = f"/submissions/{paper.id}/same-author/{other.id}"
    return school.client(school.teacher).post(path, {"same": same})


def change(school, paper, **fields):
    paper.refresh_from_db()
    return school.client(school.teacher).post(f"/authors/{paper.author_id}", fields)


def asks(school, paper):
    school.settle()
    return "Same author?" in school.client(school.teacher).get(f"/submissions/{paper.id}").text


@pytest.mark.parametrize("elsewhere", [False, True])
@pytest.mark.parametrize("name", ["essay.txt", "hist_101_2024_essay.txt"])
def test_two_files_of_one_name_are_two_papers_and_raise_the_question(school, elsewhere, name):
    second = school.course.assignments.create(name="Second") if elsewhere else None
    papers = collect(school, ESSAY, name) + collect(school, ESSAY, name, second)
    assert scores(school, *papers) == [100, 100]
    assert listed() == set(papers)
    assert all(asks(school, paper) for paper in papers)


def test_yes_makes_them_versions_and_splitting_undoes_it(school):
    first, second = collect(school, ESSAY, "Ana Ruiz - draft.txt") + collect(
        school, ESSAY, "Ana Ruiz - final.txt"
    )
    answer(school, second, first, "yes")
    assert (scores(school, first, second), listed()) == ([0, 0], {second})
    assert [(str(p.author), p.version) for p in listed()] == [("Ana Ruiz", 2)]

    change(school, second, change="move", papers=[second.id], new_name="Ana Ruiz Soler")
    assert (scores(school, first, second), listed()) == ([100, 100], {first, second})
    assert {(str(p.author), p.version) for p in listed()} == {
        ("Ana Ruiz", 1),
        ("Ana Ruiz Soler", 1),
    }
    assert not asks(school, second)
    assert second.events.filter(action="attributed").count() == 2


def test_no_ends_the_question_and_keeps_the_score(school):
    first, second = collect(school, ESSAY) + collect(school, ESSAY)
    answer(school, second, first, "no")
    assert scores(school, first, second) == [100, 100]
    assert not asks(school, first) and not school.report(first).notices


def test_a_paper_goes_to_the_student_it_is_given_to_and_leaves_the_other(school):
    ana, ben = school.student("Ana"), school.student("Ben")
    draft, misfiled = school.submit(ESSAY, ana), school.submit(ESSAY, ben, filename="b.txt")
    change(school, misfiled, change="move", papers=[misfiled.id], to=draft.author_id)
    assert scores(school, draft, misfiled) == [0, 0]
    assert listed() == {draft, misfiled}
    path = f"/submissions/{misfiled.id}"
    assert [school.client(user).get(path).status_code for user in (ana, ben)] == [200, 404]


@pytest.mark.parametrize("filenames", [("text.txt", "text.txt"), ("data.txt", "essay.txt")])
def test_a_papers_files_stay_side_by_side_when_it_changes_hands(school, filenames):
    appendix, main = (
        school.submit(prose(part, 30), "s1", filename=name, part=part)
        for part, name in zip(("appendix", ""), filenames, strict=True)
    )
    authors.merge(enrolment.author_named(school.course, "s2"), main.author)
    assert listed() == {appendix, main}
    final = school.submit(ESSAY, "s2", filename="final.txt")
    assert listed() == {appendix, final}


def test_only_one_of_two_files_becomes_a_version_of_their_namesake(school):
    old = school.submit(prose(1, 30), "s2")
    moved = [school.submit(prose(part, 30), "s1", part=part) for part in ("appendix", "")]
    authors.reassign(moved, old.author)
    assert listed() == set(moved)
    assert Submission.objects.get(part="", version=2) == moved[1]


def test_two_accounts_are_never_merged(school):
    papers = [school.submit(ESSAY, school.student(name)) for name in ("Ana", "Ben")]
    page = change(school, papers[0], change="merge", other=papers[1].author_id)
    assert "Both authors have accounts" in page.text
    assert scores(school, *papers) == [100, 100]


def test_a_merged_id_leads_to_the_author_until_it_is_split_off_again(school):
    api = school.api(school.teacher)
    first, second = school.submit(ESSAY, "s1"), school.submit(ESSAY, "s2")

    def call(method, path, **body):
        return getattr(api, method)(f"/api/v1/{path}", body, "application/json").json()

    kept = call("post", f"authors/{first.author_id}/merge", other=second.author_id)
    assert kept["author"] == "s1" and scores(school, first, second) == [0, 0]
    assert school.submit(prose(2, 30), "s2").author.key == "s1"
    assert len(api.get("/api/v1/submissions?author=s2").json()["results"]) == 3

    assert call("post", f"authors/{kept['id']}/split", submissions=[second.id])["author"] == "s2"
    assert scores(school, first, second) == [100, 100]
    assert school.submit(prose(3, 30), "s2").author.key == "s2"

    assert call("put", f"submissions/{second.id}/author", author="s3")["author"] == "s3"
    assert call("patch", f"authors/{kept['id']}", name="Sam")["name"] == "Sam"


def test_blind_marking_allows_the_question_but_no_names(school):
    first, second = collect(school, ESSAY, "Ana.txt") + collect(school, ESSAY, "Ana.txt")
    update_assignment(school.assignment, blind=True)
    assert "Turn blind" in change(school, first, change="merge", other=second.author_id).text
    assert (
        str(first.id) not in school.client(school.teacher).get(f"/authors/{first.author_id}").text
    )
    assert scores(school, first, second) == [100, 100]
    answer(school, second, first, "yes")
    assert scores(school, first, second) == [0, 0]


def test_moodles_names_in_two_assignments_are_merged_on_the_teachers_word(school):
    final = school.course.assignments.create(name="Final")
    export = moodle_export({"Ana Ruiz": ESSAY})
    papers = collect(school, export, "a.zip") + collect(school, export, "b.zip", final)
    assert scores(school, *papers) == [100, 100]
    client, path = school.client(school.teacher), f"/courses/{school.course.id}/authors"
    ((ids, _),) = client.get(path).context["namesakes"]
    client.post(path, {"namesakes": ids})
    assert scores(school, *papers) == [0, 0]
    assert collect(school, export, "b.zip", final) == []


def test_a_zip_of_plain_files_can_be_uploaded_again_after_a_rename(school):
    files = {"Ana.txt": prose(1, 30), "Ben.txt": prose(2, 30)}
    renamed, _ = collect(school, zip_of(files), "class.zip")
    change(school, renamed, change="rename", name="Someone Else")
    (late,) = collect(school, zip_of(files | {"Cai.txt": prose(3, 30)}), "class.zip")
    assert str(late.author) == "Cai" and Author.objects.filter(name="Someone Else").exists()


def test_changing_one_file_of_an_export_leaves_the_students_other_file(school):
    def export(essay):
        folder = "Ana_1_assignsubmission_file"
        return zip_of({f"{folder}/essay.txt": essay, f"{folder}/notes.txt": prose(2, 30)})

    collect(school, export(ESSAY), "class.zip")
    collect(school, export(prose(3, 30)), "class.zip")
    assert {(p.document.filename, p.version) for p in listed()} == {
        ("essay.txt", 2),
        ("notes.txt", 1),
    }


def test_a_student_adds_a_file_or_replaces_one(school):
    client, path = school.client(school.student("Ana")), f"/assignments/{school.assignment.id}"
    for title, extra in (
        ("draft", {}),
        ("data", {"additional": "on"}),
        ("final", {}),
        ("data", {}),
    ):
        client.post(path, {"title": title, "text": ESSAY, **extra})
    assert {(p.document.filename, p.version) for p in listed()} == {
        ("final.txt", 2),
        ("data.txt", 2),
    }


def test_a_group_members_resubmission_defaults_to_the_group(school):
    ana, ben = school.student("Ana"), school.student("Ben")
    group = enrolment.author_named(school.course, "group:1", "Rowers", [ana, ben])
    path = f"/assignments/{school.assignment.id}"
    assert f'value="{group.id}" selected' not in school.client(ben).get(path).text
    school.client(ana).post(path, {"text": ESSAY, "group": group.id})
    assert f'value="{group.id}" selected' in school.client(ben).get(path).text


def test_papers_that_were_joined_by_a_file_name_are_kept_and_can_be_told_apart(school):
    author = enrolment.author_named(school.course, bundles._key("file:essay"), "essay")
    papers = [intake.submit(school.assignment, author, as_file(ESSAY), "essay.txt") for _ in "abc"]
    Submission.objects.update(collected=True)
    assert scores(school, *papers) == [0, 0, 0]

    importlib.import_module("plagcheck.courses.migrations.0005_mark_guessed_authors").mark(
        apps, None
    )
    assert set(author.submissions.all()) == listed() == set(papers)
    assert scores(school, *papers) == [100, 100, 100]

    answer(school, papers[1], papers[0], "yes")
    assert listed() == set(papers[1:])
    assert school.report(papers[2]).score == 100
