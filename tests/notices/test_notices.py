from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from plagcheck.accounts.models import User
from plagcheck.courses import members
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Submission
from plagcheck.notices import digests, preferences
from plagcheck.notices.models import Notice
from plagcheck.reports import removal
from plagcheck.reports.assignments import update_assignment
from plagcheck.reviews import actions, feedback, retention
from plagcheck.reviews.models import Comment
from plagcheck.traffic import deliveries
from plagcheck.traffic.models import Delivery
from tests.support.mailbox import Mailbox
from tests.support.pages import assert_accessible, sign_in_as
from tests.support.prose import prose

ANA, TOM = "ana@school.example", "tom@school.example"


@pytest.fixture
def mailbox(settings):
    box = Mailbox()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_CONFIGURED, settings.PUBLIC_URL = True, "https://essays.school.example"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", box.port
    box.start()
    yield box
    box.stop()


@pytest.fixture
def ana(school):
    student = school.student("Ana Lima")
    for user, address in ((student, ANA), (school.teacher, TOM)):
        user.email = address
        user.save()
    return student


@pytest.fixture
def paper(school, ana):
    handed_in = school.submit(prose("essay", 80), ana, filename="Lima.txt")
    school.settle()
    return handed_in


def topics(user):
    return list(user.notices.order_by("created_at").values_list("topic", flat=True))


def comment(school, paper, text="Whose words are these?"):
    return feedback.comment(Viewer(school.teacher), paper, text, start=0, end=60, shared=True)


def test_files_that_fail_are_each_listed_and_make_one_mail(school, ana, mailbox):
    first, _second = (school.submit("Too short.", ana) for _ in range(2))
    school.settle()
    assert (topics(ana), topics(school.teacher)) == (["failed", "failed"], [])
    (mail,) = mailbox.mails
    assert (mail["To"], mail["Subject"]) == (ANA, "A file could not be read: Essay (History)")
    assert f"https://essays.school.example/submissions/{first.id}" in mail.get_content()
    assert Delivery.objects.get().status == "delivered"


def test_feedback_is_told_both_ways_with_no_text_and_no_name(school, ana, paper, mailbox):
    feedback.comment(Viewer(school.teacher), paper, "Not shared")
    feedback.answer(Viewer(ana), comment(school, paper), "They are mine.")
    school.settle()
    assert "commented" in mailbox.to(ANA)[0]["Subject"]
    assert "answered" in mailbox.to(TOM)[0]["Subject"] and len(mailbox.mails) == 2
    sent = "".join(mail["Subject"] + mail.get_content() for mail in mailbox.mails)
    secrets = [prose("essay", 80)[:12], "Whose words", "are mine", "Lima"]
    assert [secret for secret in secrets if secret in sent] == []


@pytest.mark.parametrize("blind", [False, True])
def test_the_list_of_mails_does_not_lift_blind_marking(school, paper, mailbox, blind):
    update_assignment(school.assignment, blind=blind)
    comment(school, paper)
    school.settle()
    assert mailbox.to(ANA)
    assert (ANA in school.client(school.administrator).get(reverse("school")).text) != blind


def test_a_score_that_rises_is_told_once_for_each_decision(school, ana, paper, mailbox):
    words = prose("essay", 80).split()
    actions.decide(Viewer(school.teacher), paper, "cleared")
    for end in (30, 55):
        school.add_source(" ".join(words[:end]))
        school.settle()
    assert (topics(school.teacher), topics(ana)) == (["risen"], [])
    assert "%" not in mailbox.to(TOM)[0].get_content()
    actions.decide(Viewer(school.teacher), paper, "cleared")
    school.add_source(" ".join(words))
    school.settle()
    assert topics(school.teacher) == ["risen", "risen"]


def test_the_digest_comes_once_on_the_teachers_morning_and_only_with_news(school, ana, mailbox):
    User.objects.filter(id=school.teacher.id).update(time_zone="America/Los_Angeles")
    school.add_source(prose("book", 60))
    for text in (prose("book", 60), "Too short."):
        school.submit(text)
    school.settle()
    morning = datetime(2026, 3, 2, 15, tzinfo=UTC)
    Submission.objects.update(created_at=morning - timedelta(hours=3))
    for hours, count in ((-1, 0), (0, 1), (1, 1), (24, 1)):
        digests.send_due(morning + timedelta(hours=hours))
        assert len(topics(school.teacher)) == count
    school.settle()
    (mail,) = mailbox.mails
    assert (
        "Essay (History). New papers: 2. Could not be read: 1. To review: 1." in mail.get_content()
    )


@pytest.mark.parametrize(
    ("way", "listed", "mailed"), [("off", 0, 0), ("here", 1, 0), ("mail", 1, 1)]
)
def test_each_topic_can_be_turned_off(school, ana, paper, mailbox, way, listed, mailed):
    school.client(ana).post("/notices/settings", {"failed": "mail", "feedback": way})
    comment(school, paper)
    school.settle()
    assert (len(topics(ana)), len(mailbox.mails)) == (listed, mailed)


def test_a_mail_outlasts_a_server_that_is_down(school, ana, paper, mailbox):
    mailbox.stop()
    comment(school, paper)
    school.settle()
    waiting = Delivery.objects.get()
    assert waiting.status == "pending" and "refused" in waiting.attempts[0]["error"]
    mailbox.start()
    deliveries.replay(waiting)
    school.settle()
    assert len(mailbox.mails) == 1


@pytest.mark.parametrize(
    ("answer", "status"), [("550 No such user", "failed"), ("452 Full", "pending")]
)
def test_a_refused_address_holds_up_nobody_else(school, ana, paper, mailbox, answer, status):
    mailbox.refusals[ANA] = answer
    feedback.answer(Viewer(ana), comment(school, paper), "Mine.")
    school.settle()
    assert Delivery.objects.get(url=f"mailto:{ANA}").status == status
    assert len(mailbox.to(TOM)) == 1
    assert answer[4:] in school.client(school.administrator).get("/school").text


def test_a_name_cannot_add_a_header(school, ana, paper, mailbox):
    school.assignment.name = "Essay\nBcc: eve@school.example"
    school.assignment.save()
    comment(school, paper)
    school.settle()
    assert [(mail["To"], mail["Bcc"]) for mail in mailbox.mails] == [(ANA, None)]


def test_a_waiting_mail_follows_rights_and_wishes(school, ana, paper, mailbox):
    feedback.answer(Viewer(ana), comment(school, paper), "Mine.")
    members.remove_member(school.course, school.teacher)
    preferences.choose(ana, {"feedback": "here"})
    school.settle()
    assert mailbox.mails == []
    assert school.api(school.teacher).get("/api/v1/notices").json()["results"] == []


def test_notices_and_their_mail_go_with_the_account_and_with_retention(
    school, ana, paper, mailbox, settings
):
    feedback.answer(Viewer(ana), comment(school, paper), "Mine.")
    school.settle()
    removal.delete_account(ana)
    assert list(Delivery.objects.values_list("url", flat=True)) == [f"mailto:{TOM}"]
    settings.RETENTION_DAYS = 30
    Submission.objects.update(created_at=paper.created_at - timedelta(days=31))
    retention.delete_expired("")
    assert [model.objects.count() for model in (Comment, Notice, Delivery)] == [0, 0, 0]


def test_reading_notices_through_the_api(school, ana, paper):
    comment(school, paper)
    api = school.api(ana)
    (notice,) = api.get("/api/v1/notices?unread=true").json()["results"]
    assert (notice["topic"], notice["submission"]) == ("feedback", str(paper.id))
    api.post(f"/api/v1/notices/{notice['id']}/read")
    assert api.get("/api/v1/notices?unread=true").json()["results"] == []
    assert not Delivery.objects.exists()


def test_the_pages_in_the_browser(live_server, school, ana, paper, page):
    comment(school, paper)
    sign_in_as(page, live_server.url, ana)
    page.get_by_role("link", name="Notices 1 new").click()
    assert_accessible(page)
    page.get_by_role("link", name="Your teacher commented").click()
    page.get_by_text("Whose words are these?").wait_for()
    page.get_by_role("link", name="Notices", exact=True).click()
    page.get_by_role("link", name="Settings").click()
    assert_accessible(page)
