"""Whose language a page, a mail and an answer of the API are in."""

import pytest
from django.core import mail
from django.test import Client
from django.utils import translation

from tests.support.pages import assert_accessible, sign_in_as

TOO_SHORT = {
    "en": "The text is too short to check: it needs 20 words and has 2.",
    "es": "necesita 20 palabras y tiene 2.",
    "fr": "il faut 20 mots et il en compte 2.",
    "de": "Nötig sind 20 Wörter, er hat 2.",
    "ar": "الحد الأدنى للكلمات 20، وفيه 2.",
}


def asking(language):
    return {"headers": {"Accept-Language": language}}


@pytest.mark.parametrize(
    ("asked", "html"),
    [
        ("es-MX,en;q=0.5", 'lang="es" dir="ltr"'),
        ("ja,fr-CA;q=0.8", 'lang="fr" dir="ltr"'),
        ("ar-EG", 'lang="ar" dir="rtl"'),
        ("ja", 'lang="en" dir="ltr"'),
    ],
)
def test_the_browser_chooses(db, asked, html):
    assert html in Client().get("/sign-in", **asking(asked)).text


def test_a_persons_choice_wins_until_they_take_it_back(school):
    client = school.client(school.teacher)
    assert "made by a language model" in client.get("/account").text
    page = client.post("/account", {"language": "de"}, follow=True, **asking("fr"))
    assert "Ihre Sprache wurde gespeichert." in page.text and page["Content-Language"] == "de"
    assert client.post("/account", {"language": "xx"}).status_code == 200
    assert 'lang="de"' in client.get("/", **asking("fr")).text
    page = client.post("/account", {"language": ""}, follow=True, **asking("fr"))
    assert "Votre langue a été enregistrée." in page.text


def test_one_stored_refusal_is_read_in_each_language(school):
    student = school.student("Ana Lima")
    paper = school.submit("Too short.", student)
    school.settle()
    for language, refusal in TOO_SHORT.items():
        page = school.client(student).get(f"/submissions/{paper.id}", **asking(language))
        assert refusal in page.text


def test_the_api_is_english_unless_its_caller_asks(school):
    school.client(school.teacher).post("/account", {"language": "de"})
    paper = school.submit("Too short.")
    school.settle()
    api, url = school.api(school.teacher), f"/api/v1/submissions/{paper.id}"
    for language, options in (("en", {}), ("fr", asking("fr"))):
        error = api.get(url, **options).json()["error"]
        assert error["code"] == "too_short" and TOO_SHORT[language] in error["message"]


@pytest.mark.parametrize(
    ("chosen", "subject"), [("", "No se pudo leer un archivo"), ("de", "Eine Datei war nicht")]
)
def test_mail_is_in_the_chosen_language_or_the_last_browsers(school, settings, chosen, subject):
    settings.EMAIL_CONFIGURED = True
    student = school.student("Ana Lima")
    student.email, student.language = "ana@school.example", chosen
    student.save()
    school.client(student).get("/", **asking("es"))
    translation.deactivate()
    school.submit("Too short.", student)
    school.settle()
    assert [each.subject[: len(subject)] for each in mail.outbox] == [subject]


def test_the_evidence_and_its_notices_are_in_the_readers_language(case):
    report = case.essay.report
    report.notices = [{"code": "unread", "message": "41% of this essay stands in quotation marks."}]
    report.save()
    client = case.school.client(case.school.teacher)
    for part in ("", "/evidence"):
        page = client.get(case.url + part, **asking("ar")).text
        assert 'lang="ar" dir="rtl"' in page and "41% من هذه الورقة" in page


@pytest.mark.parametrize(("language", "direction"), [("ar", "rtl"), ("de", "ltr")])
def test_a_report_fits_and_its_essay_keeps_its_direction(
    live_server, case, page, language, direction
):
    sign_in_as(page, live_server.url, case.school.teacher)
    page.goto(f"{live_server.url}/account")
    page.get_by_label("Language").select_option(language)
    page.get_by_role("button", name="Save language").click()
    page.locator(f"html[lang={language}]").wait_for()
    page.goto(live_server.url + case.url)
    flow = "element => getComputedStyle(element).direction"
    assert page.locator("main").evaluate(flow) == direction
    assert page.locator("#essay p").first.evaluate(flow) == "ltr"
    assert_accessible(page)
    page.set_viewport_size({"width": 390, "height": 700})
    page.goto(f"{live_server.url}{case.url}/evidence")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
