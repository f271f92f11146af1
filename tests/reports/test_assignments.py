from django.core.files.uploadedfile import SimpleUploadedFile

from plagcheck.reports.assignments import set_stored, update_assignment
from tests.support.prose import prose


def save_settings(school, **changes):
    form = {
        "name": "Essay",
        "student_view": "report",
        "min_words": 0,
        "store_papers": "on",
        "search_web": "on",
    }
    form |= {"exclude_quotations": "on", "exclude_bibliography": "on"} | changes
    return school.client(school.teacher).post(f"/assignments/{school.assignment.id}/settings", form)


def test_reports_follow_a_template_file_and_the_trail_says_so(school):
    question = prose("question", 90)
    school.submit(f"{question} {prose(1)}")
    paper = school.submit(f"{question} {prose(2)}")
    assert school.report(paper).score > 20
    save_settings(school, template_file=SimpleUploadedFile("q.txt", question.encode("utf-16")))
    assert school.report(paper).score == 0
    assert school.assignment.events.get().details == {"fields": ["template_text"]}


def test_reports_follow_the_smallest_match(school):
    school.add_source(prose("book", 60))
    paper = school.submit(f"{prose('book', 60)} {prose(1)}")
    for words, scored in ((0, True), (100, False), (30, True)):
        save_settings(school, min_words=words)
        assert (school.report(paper).score > 0) == scored


def test_an_unreadable_template_changes_nothing(school):
    picture = SimpleUploadedFile("q.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    response = save_settings(school, name="Renamed", template_file=picture)
    assert list(response.context["form"].errors) == ["template_file"]
    school.assignment.refresh_from_db()
    assert school.assignment.name == "Essay"


def test_other_courses_reports_follow_whether_papers_are_stored(school):
    ours = school.submit(prose(1))
    theirs = school.submit(prose(1), assignment=school.other_assignment())
    for stored in (True, False, True):
        update_assignment(school.assignment, store_papers=stored)
        assert bool(school.report(theirs).sources) == stored
    for stored in (False, True):
        set_stored(ours, stored)
        assert bool(school.report(theirs).sources) == stored
