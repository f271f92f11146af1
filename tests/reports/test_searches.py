from datetime import timedelta

import pytest
from django.db.models.functions import Now

from plagcheck.corpus import bands, candidates
from plagcheck.courses.access import Viewer
from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import Runner
from plagcheck.reports import removal, searches, tasks
from plagcheck.reports.searches import LaterSearch, Postponed, SearchFailed
from tests.support.prose import excerpt, prose


class Finder:
    """A search that names one source, which no band key leads to."""

    def __init__(self, school):
        self.source = school.add_source(prose("book"))
        school.settle()
        self.source.refresh_from_db()
        bands.erase(self.source)
        self.essay = f"{prose('essay', 100)} {excerpt(prose('book'), 50, 60)}"
        self.on, self.trouble, self.runs = True, None, 0
        LaterSearch("web", lambda assignment: self.on, self.run)

    def run(self, search):
        self.runs += 1
        searches.add_leads(search.submission_id, "web", {self.source.id: None})
        if self.trouble:
            raise self.trouble


@pytest.fixture
def finder(school, monkeypatch):
    monkeypatch.setattr(searches, "REGISTERED", {})
    monkeypatch.setattr(candidates, "MOST_READ_WORDS", 0)  # as in a large library
    return Finder(school)


def statuses(submission):
    return {search.name: search.status for search in searches.of(submission)}


def retry(school):
    Job.objects.update(run_after=Now())
    school.settle()


def test_the_first_report_does_not_wait_and_a_search_is_done_only_once_it_is_scored(school, finder):
    paper, runner = school.submit(finder.essay), Runner()
    for _step in ("check", "search"):
        runner.run_next()
        paper.refresh_from_db()
        assert (paper.report.score, statuses(paper)["web"]) == (0, "pending")
        assert tasks.pending(Viewer(school.teacher)) == 1
    assert school.report(paper).score > 30
    assert tasks.pending(Viewer(school.administrator)) == 0
    report = school.api(school.teacher).get(f"/api/v1/submissions/{paper.id}/report").json()
    assert report["searches"] == [
        {"name": "papers", "status": "done"},
        {"name": "library", "status": "done"},
        {"name": "web", "status": "done"},
        {"name": "meaning", "status": "off"},
    ]


def test_a_refresh_keeps_the_leads_and_does_not_search_again(school, finder):
    paper = school.submit(finder.essay)
    score = school.report(paper).score
    tasks.REFRESH.enqueue([paper.id])
    assert school.report(paper).score == score > 0
    assert finder.runs == 1


def test_a_failed_search_shows_what_it_has_and_is_tried_until_it_succeeds(school, finder):
    finder.trouble = SearchFailed("The engine is down.")
    student = school.student("Sam Student")
    paper = school.submit(finder.essay, student)
    assert school.report(paper).score > 0
    assert statuses(paper)["web"] == "pending"
    retry(school)
    retry(school)
    assert statuses(paper)["web"] == "failed"
    for path in ("", "/evidence"):
        teachers, students = (
            school.client(user).get(f"/submissions/{paper.id}{path}").text
            for user in (school.teacher, student)
        )
        assert "The web search failed" in students
        assert "The engine is down." in teachers
        assert "The engine is down." not in students
    finder.trouble = None
    retry(school)
    assert searches.of(paper)[2] == searches.SearchView("web", "done")


def test_a_postponed_search_stays_pending_and_ends_when_it_is_turned_off(school, finder):
    finder.trouble = Postponed(timedelta(hours=1), "Today's queries are used up.")
    paper = school.submit(finder.essay)
    for _turn in range(4):
        retry(school)
    assert statuses(paper)["web"] == "pending"
    finder.on = False
    retry(school)
    assert statuses(paper)["web"] == "off"
    assert tasks.pending(Viewer(school.administrator)) == 0


def test_a_search_that_keeps_crashing_reads_as_failed(school, finder):
    finder.trouble = ZeroDivisionError()
    paper = school.submit(finder.essay)
    for _attempt in range(6):
        retry(school)
    assert statuses(paper)["web"] == "failed"


def test_a_deleted_source_leaves_the_report(school, finder):
    paper = school.submit(finder.essay)
    school.settle()
    removal.delete_source(finder.source)
    assert school.report(paper).sources == []
