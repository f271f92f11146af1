import csv
import io
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.reports.assignments import update_assignment
from plagcheck.reports.models import Report
from plagcheck.reviews import actions, export
from plagcheck.reviews.models import Decision
from tests.support.prose import prose

SCORES = {"ana": 9.6, "ben": 100, "cai": 0, "dev": 42}


@pytest.fixture
def papers(school):
    made = {name: school.submit(prose(name, 30), name) for name in SCORES}
    made["eve"] = school.submit("Too short.", "eve", filename="notes.txt")
    school.settle()
    for name, score in SCORES.items():
        Report.objects.filter(submission=made[name]).update(score=score)
    return made


def inbox(school, query=""):
    return school.client(school.teacher).get(f"/assignments/{school.assignment.id}?{query}")


def listed(school, query=""):
    return " ".join(row.author for row in inbox(school, query).context["rows"])


def test_sorting_filtering_and_searching(school, papers):
    actions.decide(Viewer(school.teacher), papers["dev"], "discuss")
    Report.objects.filter(submission=papers["dev"]).update(score=60)
    Report.objects.filter(submission=papers["cai"]).update(flags=[{"code": "hidden_text"}])
    update_assignment(school.assignment, due_at=papers["dev"].created_at)
    for query, expected in {
        "": "ben dev ana cai eve",
        "sort=score": "cai ana dev ben eve",
        "sort=-author": "eve dev cai ben ana",
        "sort=date": "ana ben cai dev eve",
        "state=undecided": "ben dev ana cai",
        "state=caution": "cai",
        "state=discuss": "dev",
        "state=risen": "dev",
        "state=flagged": "cai",
        "state=failed": "eve",
        "state=late": "eve",
        "band=0": "cai",
        "band=10": "ana",
        "band=90": "ben",
        "search=NOTES": "eve",
        "search=%25": "",
        "sort=x&state=x&band=7&page=99&course=x&search=%00": "ben dev ana cai eve",
    }.items():
        assert listed(school, query) == expected, query
    assert [bar.count for bar in inbox(school).context["bars"]] == [1, 1, 0, 0, 0, 0, 1, 0, 0, 1]


def test_a_new_version_replaces_the_old_unless_that_would_hide_something(school, papers):
    actions.decide(Viewer(school.teacher), papers["ben"], "confirmed")
    for name, text in (("ana", prose(1, 30)), ("ben", prose(2, 30)), ("cai", "Unreadable.")):
        school.submit(text, name)
    school.settle()
    assert listed(school, "sort=author") == "ana ben ben cai cai dev eve"
    assert listed(school, "search=ana&versions=on") == "ana ana"


def test_next_goes_down_the_scores_and_comes_round_to_the_skipped(school, papers):
    client = school.client(school.teacher)

    def after(name):
        return client.get(f"/submissions/{papers[name].id}/next").url.rpartition("/")[2]

    order = [str(papers[name].id) for name in ("dev", "ana", "ben", "dev")]
    assert [after(name) for name in ("ben", "dev", "ana", "ben")] == order
    for name in ("ana", "dev"):
        actions.decide(Viewer(school.teacher), papers[name], "cleared")
    assert after("ben") == str(school.assignment.id)


def test_clearing_in_bulk_overrules_no_decision_and_reaches_no_other_course(school, papers):
    actions.decide(Viewer(school.teacher), papers["ben"], "confirmed")
    client, path = school.client(school.teacher), f"/assignments/{school.assignment.id}/clear"
    foreign = school.submit(prose(1), assignment=school.other_assignment())
    school.settle()
    for ticked in ([foreign.id], ["nonsense"], [], [papers[n].id for n in ("ana", "ben", "eve")]):
        assert client.post(path, {"paper": ticked}).status_code == 302
    decisions = dict(Decision.objects.values_list("submission__author__key", "verdict"))
    assert decisions == {"ana": "cleared", "ben": "confirmed"}


def test_the_csv_follows_the_filters_and_holds_no_formula(school, papers):
    paper = school.submit(prose(1, 30), "=1+1", filename="@SUM(A1).txt")
    school.settle()
    actions.decide(Viewer(school.teacher), paper, "discuss", 'Seen; "twice"\n=cmd()')
    response = school.client(school.teacher).get("/queue.csv?state=discuss")
    (row,) = csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig")))
    assert (row["author"], row["file"], row["similarity"]) == ("'=1+1", "'@SUM(A1).txt", "0.0")
    assert (row["note"], row["decided_by"]) == ('Seen; "twice"\n\'=cmd()', "Tom Teacher")


@pytest.mark.parametrize("cell", ["Anne-Marie", "a@b.example", "2 + 2", "李明"])
def test_ordinary_cells_are_left_alone(cell):
    assert export.as_text(cell) == cell


def test_a_teachers_upload_is_never_late(school, papers):
    update_assignment(school.assignment, due_at=timezone.now() - timedelta(days=1))
    Submission.objects.exclude(id=papers["ana"].id).update(collected=True)
    assert listed(school, "state=late") == "ana"
    assert [row.author for row in inbox(school).context["rows"] if row.paper.is_late] == ["ana"]


def test_the_number_of_queries_does_not_grow_with_the_class(school):
    assignment, course = f"/assignments/{school.assignment.id}", f"/courses/{school.course.id}"
    paths = ["/", "/queue", "/queue.csv", course, f"{course}/people", "/people", "/library"]
    paths += [assignment + rest for rest in ("", "/inbox.csv", "/sharing", "/upload")]
    client = school.client(school.administrator)

    def grow_and_count(names):
        for name in names:
            school.add_source(prose(f"source {name}", 30))
            paper = school.submit(prose("shared", 40), school.student(name))
            school.submit(prose(name, 30), assignment=school.other_assignment())
        school.settle()
        actions.decide(Viewer(school.teacher), paper, "cleared")
        counts = {}
        for path in paths:
            with CaptureQueriesContext(connection) as queries:
                client.get(path).getvalue()
            counts[path] = len(queries)
        return counts

    assert grow_and_count("ab") == grow_and_count("cdef")


def test_markup_in_names_stays_text(school):
    markup = "<img src=x onerror=alert(1)>"
    update_assignment(school.assignment, name=markup)
    school.add_source(f"{markup} {prose(1, 40)}", markup)
    paper = school.submit(prose(1, 40), school.student(markup), filename=markup)
    school.submit(prose(1, 40))
    school.settle()
    assignment = f"/assignments/{school.assignment.id}"
    for path in (
        *("/", "/queue", "/people", "/library", f"/submissions/{paper.id}/delete"),
        *(assignment + rest for rest in ("", "/sharing", "/upload", "/settings", "/delete")),
    ):
        page = school.client(school.administrator).get(path).text
        assert "&lt;img" in page and markup not in page, path
