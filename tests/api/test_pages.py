"""The administrator's pages and the interactive reference."""

import pytest
from playwright.sync_api import expect
from standardwebhooks import Webhook as Verifier

from plagcheck.accounts import integrations
from plagcheck.accounts.models import Token
from plagcheck.api import webhooks
from plagcheck.traffic import call_log
from plagcheck.traffic.models import Exchange
from tests.api.caller import Caller
from tests.support.pages import assert_accessible, sign_in_as, watch
from tests.support.school import School


@pytest.fixture
def live_school(transactional_db):
    return School()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()


def test_an_administrator_sets_up_an_integration(live_school, live_server, page, receiver):
    faults = watch(page)
    sign_in_as(page, live_server.url, live_school.administrator)
    page.goto(f"{live_server.url}/settings/api")
    page.get_by_label("Name").fill("<b>Campus</b>")
    press(page, "Create and show its token")
    expect(page.get_by_role("heading", level=1)).to_have_text("<b>Campus</b>")
    api = Caller(page.get_by_label("Secret", exact=True).input_value())
    assert api.ids("courses") == []
    api.new_assignment()
    api("POST", "courses", {"title": "Art"}, 422)

    page.get_by_text("Add a webhook").click()
    page.get_by_label("Address").fill(receiver.url)
    press(page, "Create the webhook")
    secret = page.get_by_label("Secret", exact=True).input_value()
    receiver.answers = [(500, {}, b"")]
    press(page, "Send a test")
    live_school.settle()
    page.reload()
    expect(page.get_by_text("The receiver answered 500.")).to_be_visible()
    expect(page.get_by_text("name: Field required")).to_be_visible()
    assert secret not in page.content()
    assert_accessible(page)

    press(page, "Replay")
    live_school.settle()
    assert [Verifier(secret).verify(r.body, r.headers)["type"] for r in receiver.received] == [
        "ping"
    ] * 2
    press(page, "Revoke First token")
    api("GET", "me", status=401)
    page.goto(f"{live_server.url}/settings/api?errors")
    expect(page.get_by_role("row").filter(has_text="/api/v1/")).to_have_count(2)
    assert_accessible(page)
    assert faults == []


def test_the_reference_works_under_the_policy_and_asks_no_other_host(
    live_school, live_server, page
):
    faults, asked = watch(page), []
    page.on("request", lambda request: asked.append(request.url))
    secret = live_school.api(live_school.teacher).defaults["HTTP_AUTHORIZATION"].split()[1]
    response = page.goto(f"{live_server.url}/api/v1/docs")
    assert "unsafe" not in response.headers["content-security-policy"]
    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_label("Value").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close").last.click()
    page.get_by_role("heading", name="Tokens").click()
    page.get_by_text("Get Caller").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Tom Teacher", timeout=60_000)
    assert faults == []
    assert [url for url in asked if not url.startswith((live_server.url, "data:"))] == []
    assert_accessible(page)


def test_a_token_is_limited_on_the_page(school):
    path = f"/settings/api/accounts/{school.teacher.id}"
    fields = {"action": "token", "token-name": "Dashboard", "token-read_only": "on"}
    client = school.client(school.administrator)
    client.post(path, {**fields, "token-courses": school.other_assignment().course_id})
    assert not Token.objects.exists()
    client.post(path, {**fields, "token-courses": school.course.id})
    assert list(Token.objects.values_list("read_only", "courses")) == [
        (True, [str(school.course.id)])
    ]


def test_switching_an_integration_off_stops_its_tokens(school):
    holder, client = integrations.create("Campus"), school.client(school.administrator)
    api = Caller.of(holder)
    for action, status in (("off", 401), ("on", 200)):
        client.post(f"/settings/api/accounts/{holder.id}", {"action": action})
        api("GET", "me", status=status)


def test_a_replay_leads_back_to_this_site_only(school, receiver):
    delivery = webhooks.ping(webhooks.create(school.teacher, receiver.url))
    client, path = school.client(school.administrator), f"/settings/api/deliveries/{delivery.id}"
    for back, reached in (("/library", "/library"), ("//other.example", "/settings/api")):
        assert client.post(f"{path}/replay", {"next": back}).url == reached


def test_polling_flushes_no_error_out_of_the_log(api, monkeypatch):
    monkeypatch.setattr(call_log, "KEPT", 2)
    api("GET", "courses/?search=private", status=404)
    for _ in range(5):
        api("GET", "status")
    call_log.prune()
    assert list(Exchange.objects.order_by("id").values_list("path", "status")) == [
        ("/api/v1/courses/", 404),
        *[("/api/v1/status", 200)] * 2,
    ]
