from unittest.mock import Mock

from django.core.exceptions import PermissionDenied
from django.test import Client

from plagcheck.web import overview
from tests.support.prose import prose


def test_each_error_has_a_page_that_says_what_to_do(school, monkeypatch):
    monkeypatch.setattr(overview, "lines", Mock(side_effect=[PermissionDenied, ZeroDivisionError]))
    teacher = school.client(school.teacher)
    teacher.raise_request_exception = False
    for response, status, words in [
        (Client().get("/", headers={"Host": "unknown.example"}), 400, "this address"),
        (Client(enforce_csrf_checks=True).post("/sign-in"), 403, "nothing was changed"),
        (teacher.get("/"), 403, "may not do this"),
        (teacher.get("/nowhere"), 404, "does not exist"),
        (teacher.get("/"), 500, "Try again"),
    ]:
        assert response.status_code == status
        assert words in response.text and "start page" in response.text


def test_a_refused_upload_keeps_the_pasted_text(school, settings):
    settings.UPLOADS_PER_HOUR = 1
    client, path = school.client(school.student("Ana")), f"/assignments/{school.assignment.id}"
    client.post(path, {"text": prose(1)})
    page = client.post(path, {"text": prose(2)}).text
    assert "was not stored" in page and prose(2) in page


def test_a_live_list_whose_session_ended_reloads_the_page(client, db):
    response = client.get("/", headers={"HX-Request": "true"})
    assert (response.status_code, response["HX-Refresh"]) == (401, "true")
