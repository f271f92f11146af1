import pytest
from django.test import Client

from plagcheck.courses import enrolment
from plagcheck.courses.access import Sight, Viewer
from plagcheck.reports import removal
from plagcheck.reports.assignments import update_assignment
from plagcheck.reviews import actions, attribution, feedback, links, threads, trail
from plagcheck.reviews.models import Comment
from tests.support.pages import assert_accessible, sign_in_as, watch

QUESTION, ANSWER, PRIVATE = "Where is <b>this</b> from?", "From my notes.", "Ask Ms Roy first"


@pytest.fixture
def asked(case):
    return feedback.comment(case.reviewer, case.essay, QUESTION, shared=True, **case.place("book"))


def test_a_student_reads_what_is_shared_and_neither_notes_nor_other_comments(case, asked):
    kept = feedback.comment(case.reviewer, case.essay, PRIVATE)
    actions.decide(case.reviewer, case.essay, "discuss", "A reviewer's note")
    student, teacher = case.school.client(case.author), case.school.client(case.school.teacher)

    def seen():
        comments = case.school.api(case.author).get(f"/api/v1{case.url}/comments").text
        return [case.everything(student), teacher.get(f"{case.url}/evidence?author").text, comments]

    assert all("from?" in text and "Roy" not in text and "s note" not in text for text in seen())
    assert "<b>this" not in case.everything(student)
    assert PRIVATE in teacher.get(f"{case.url}/evidence").text
    feedback.share(case.reviewer, kept)
    assert all(PRIVATE in text for text in seen())


def test_an_answer_is_in_the_evidence_the_history_and_the_api(case, asked):
    path, school = f"/api/v1{case.url}", case.school
    for _twice in range(2):
        school.api(case.author).post(
            f"{path}/comments/{asked.id}/answers", {"text": ANSWER}, "application/json"
        )
    (thread,) = school.api(school.teacher).get(f"{path}/comments").json()
    assert [(a["writer"], a["text"]) for a in thread["answers"]] == [("Aurelia Author", ANSWER)]
    history = school.api(school.teacher).get(f"{path}/history").json()
    assert [line["action"] for line in history] == ["commented", "shared", "answered"]
    assert ANSWER in school.client(school.teacher).get(f"{case.url}/evidence").text


def test_lists_say_who_had_the_last_word(case, asked):
    inbox = f"/assignments/{case.school.assignment.id}"
    feedback.comment(case.reviewer, case.peer, PRIVATE)
    assert "Teacher's comment" in case.school.client(case.author).get(inbox).text
    assert "s comment" not in case.school.client(case.peer.author.users.get()).get(inbox).text
    feedback.answer(Viewer(case.author), asked, ANSWER)
    assert "Comment answered" in case.school.client(case.school.teacher).get(inbox).text


def test_a_decision_ends_the_answers_until_a_reviewer_speaks_again(case, asked):
    student = Viewer(case.author)
    actions.decide(case.reviewer, case.essay, "discuss")
    feedback.answer(student, asked, "First")
    actions.decide(case.reviewer, case.essay, "confirmed")
    with pytest.raises(actions.Invalid, match="is over"):
        feedback.answer(student, asked, "Second")
    feedback.answer(case.reviewer, asked, "Which notes?")
    feedback.answer(student, asked, "Third")
    (thread,) = threads.of(student, case.essay)
    assert [answer.text for answer in thread.answers] == ["First", "Which notes?", "Third"]


def test_a_paper_given_to_another_student_brings_no_words_of_its_former_author(case, asked):
    school = case.school
    feedback.answer(Viewer(case.author), asked, ANSWER)
    link = links.issue(case.essay, Sight.REPORT, by=school.teacher, may_answer=True)
    owner = school.student("Rita Rightful")
    attribution.reassign(case.reviewer, [case.essay], enrolment.author_for(school.course, owner))
    case.essay.refresh_from_db()

    feedback.answer(Viewer(owner), Comment.objects.get(id=asked.id), "It is mine.")
    (hers,), (teachers,) = (threads.of(each, case.essay) for each in (Viewer(owner), case.reviewer))
    assert [answer.text for answer in hers.answers] == ["It is mine."]
    assert [answer.writer for answer in teachers.answers] == ["Aurelia Author", "Rita Rightful"]
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize("trace", ["account", "deleted account", "link"])
def test_a_talk_with_a_former_author_stays_theirs(case, asked, trace):
    school, former = case.school, case.essay.author
    link = links.issue(case.essay, Sight.REPORT, by=school.teacher, may_answer=True)
    student = links.holder(link.rpartition("/")[2]) if trace == "link" else Viewer(case.author)
    feedback.answer(student, asked, "I copied it. Aurelia Author")
    feedback.answer(case.reviewer, asked, "Thank you for owning up, Aurelia.")
    if trace == "deleted account":
        removal.delete_account(case.author)
    owner = school.student("Rita Rightful")
    attribution.reassign(case.reviewer, [case.essay], enrolment.author_for(school.course, owner))
    feedback.answer(case.reviewer, asked, "Is it yours?")

    def answers(viewer):
        return threads.of(viewer, case.essay)[0].answers

    assert [answer.text for answer in answers(Viewer(owner))] == ["Is it yours?"]
    assert answers(case.reviewer)[0].writer == "Aurelia Author"
    update_assignment(school.assignment, blind=True)
    hers = answers(case.reviewer)[0]
    assert hers.writer == "Another student" and "Aurelia" not in hers.text

    update_assignment(school.assignment, blind=False)
    attribution.reassign(case.reviewer, [case.essay], former)
    assert len(answers(student if trace == "account" else case.reviewer)) == 3


def test_a_comment_can_be_taken_back_until_it_is_answered(case, asked):
    slip = feedback.comment(case.reviewer, case.essay, "Wrong paper", shared=True)
    feedback.withdraw(case.reviewer, slip)
    assert trail.lines(case.reviewer, case.essay)[-1].note == "Wrong paper"
    feedback.answer(Viewer(case.author), asked, ANSWER)
    with pytest.raises(actions.Invalid, match="answered"):
        feedback.withdraw(case.reviewer, asked)
    assert [thread.id for thread in threads.of(Viewer(case.author), case.essay)] == [asked.id]


def test_an_answer_gives_no_name_away_under_blind_marking(case, asked):
    school = case.school
    update_assignment(school.assignment, blind=True)
    feedback.answer(Viewer(case.author), asked, "It is mine. Aurelia Author")
    teacher, api = school.client(school.teacher), school.api(school.teacher)
    history = f"/assignments/{school.assignment.id}/history"
    said = case.everything(teacher) + teacher.get(history).text
    for path in (f"{case.url}/comments", f"{case.url}/history", history):
        said += api.get(f"/api/v1{path}").text
    assert "It is mine." in said and "Aurelia" not in said


def test_a_shared_comment_reaches_a_student_who_sees_no_report(case, asked):
    update_assignment(case.school.assignment, student_view="nothing")
    student = case.school.client(case.author)
    page = student.post(f"{case.url}/comments/{asked.id}/answer", {"text": ANSWER}, follow=True)
    assert "from?" in page.text and ANSWER in page.text and "Atlas" not in page.text


@pytest.mark.parametrize(
    "body", [{"text": " \n"}, {"text": "x", "start": 5}, {"text": "x", "start": 5, "end": 10**9}]
)
def test_a_comment_needs_words_and_a_place_in_the_text(case, body):
    api = case.school.api(case.school.teacher)
    assert api.post(f"/api/v1{case.url}/comments", body, "application/json").status_code == 422


def test_a_teacher_cannot_make_a_link_that_answers_for_a_student(case):
    def link(user):
        body = {"may_answer": True}
        return case.school.api(user).post(f"/api/v1{case.url}/links", body, "application/json")

    assert (link(case.school.teacher).status_code, link(case.author).status_code) == (403, 201)


def test_feedback_outlives_accounts_and_goes_with_its_paper(case, asked):
    feedback.answer(Viewer(case.author), asked, ANSWER)
    removal.delete_account(case.school.teacher)
    (thread,) = threads.of(Viewer(case.author), case.essay)
    assert thread.writer == "Tom Teacher"
    removal.delete_submission(case.essay)
    assert not Comment.objects.exists()


def test_commenting_on_a_match_and_answering_in_the_browser(live_server, case, page):
    faults = watch(page)
    sign_in_as(page, live_server.url, case.school.teacher)
    page.goto(live_server.url + case.url)
    page.locator("#essay mark").first.click()
    page.get_by_role("button", name="Comment on this match").click()
    page.get_by_label("Your comment").fill(QUESTION)
    # A draft survives another action's refresh.
    page.get_by_label("Needs discussion").check()
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Withdraw").wait_for()
    page.get_by_role("button", name="Share with the student").click()
    page.get_by_text("Not answered yet.").wait_for()
    assert page.get_by_label("Your comment").input_value() == ""
    assert_accessible(page)
    comment = Comment.objects.get()
    assert comment.text == QUESTION and abs(comment.start - case.place("book")["start"]) < 20

    page.get_by_role("button", name="Sign out").click()
    sign_in_as(page, live_server.url, case.author)
    page.goto(live_server.url + case.url)
    page.get_by_label("Your answer").fill(ANSWER)
    assert_accessible(page)
    page.get_by_role("button", name="Send the answer").click()
    page.get_by_text("Student's answer").wait_for()
    page.locator("[data-show-at]").click()
    page.locator("#beside").get_by_text(QUESTION).wait_for()
    assert faults == []
