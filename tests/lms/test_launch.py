"""Login and launch: who gets in, and as what."""

import time
from datetime import timedelta

import jwt
import pytest
from django.test import Client
from django.utils import timezone

from plagcheck.accounts.models import User
from plagcheck.courses.models import Course, Membership
from plagcheck.lms.lti import login, verification
from plagcheck.lms.models import Person, Platform
from plagcheck.traffic import call_log
from tests.lms.clients import fields, query_of
from tests.lms.simulated_platform import CLAIM, ROLES, STUDENT, TEACHER

NOW = int(time.time())


def test_a_login_goes_on_to_the_platform_with_its_hints_unchanged(lms, platform):
    response = Client().get("/lti/login", platform.login_query("a b&c=é"))
    asked = query_of(response.url)
    assert response.url.startswith(f"{platform.url}/authorize?")
    assert asked.pop("state") and asked.pop("nonce")
    assert asked == {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": "http://testserver/lti/launch",
        "login_hint": "someone",
        "lti_message_hint": "a b&c=é",
    }


def test_a_login_without_a_client_id_needs_an_issuer_that_is_registered_once(lms, request):
    query = {"iss": lms.platform.issuer, "login_hint": "someone"}
    assert Client().get("/lti/login", query).status_code == 302
    request.getfixturevalue("other_lms")
    assert Client().get("/lti/login", query).status_code == 401


@pytest.mark.parametrize(
    ("change", "status"),
    [({"iss": "https://x.example\0"}, 401), ({"client_id": "9"}, 401), ({"login_hint": ""}, 400)],
)
def test_a_bad_login_is_refused_and_logged(lms, platform, change, status):
    assert Client().get("/lti/login", platform.login_query() | change).status_code == status
    assert call_log.recent("lti", errors=True).get().path == "/lti/login"


@pytest.mark.parametrize(
    ("change", "key", "reason"),
    [
        ({}, "forged", "Signature verification failed"),
        ({"exp": NOW - 120}, None, "expired"),
        ({"exp": None}, None, "exp"),
        ({"iat": NOW + 86400}, None, "not yet valid"),
        ({"iat": NOW - 30 * 86400}, None, "too old"),
        ({"iss": "https://x.example"}, None, "issuer"),
        ({"aud": "someone-else"}, None, "Audience"),
        ({"azp": "someone-else"}, None, "another tool"),
        ({"nonce": "not-ours"}, None, "another login"),
        ({"sub": None}, None, "sub"),
        ({"sub": "a\0b"}, None, "sub"),
        ({f"{CLAIM}version": "1.1"}, None, "version"),
        ({f"{CLAIM}deployment_id": None}, None, "deployment_id"),
        ({f"{CLAIM}message_type": "LtiEulaRequest"}, None, "LtiEulaRequest"),
        ({f"{CLAIM}context": None}, None, "no course"),
    ],
)
def test_a_bad_launch_is_refused_with_its_reason(lms, platform, change, key, reason):
    response = lms.launch(platform.message("ann", STUDENT) | change, key)
    assert response.status_code in (400, 401)
    assert reason in call_log.recent("lti", errors=True).get().error
    assert not User.objects.exists()


@pytest.mark.parametrize("algorithm", ["none", "HS256"])
def test_only_rs256_is_taken(lms, platform, algorithm):
    browser, form = lms.begin(platform.message("ann", STUDENT))
    claims = jwt.decode(form["id_token"], options={"verify_signature": False})
    secret = None if algorithm == "none" else platform.on_jwks(None)[1]["keys"][0]["n"]
    form["id_token"] = jwt.encode(claims, secret, algorithm, {"kid": platform.kid})
    assert browser.post("/lti/launch", form).status_code == 401


def test_a_launch_cannot_be_replayed(lms, platform):
    browser, form = lms.begin(platform.message("ann", STUDENT))
    cookies = {name: cookie.value for name, cookie in browser.cookies.items()}
    assert browser.post("/lti/launch", form).status_code == 302
    browser.cookies.load(cookies)
    assert "has been used" in browser.post("/lti/launch", form).text


def test_a_launch_counts_only_in_the_browser_that_began_it(lms, platform):
    browser, form = lms.begin(platform.message("ann", STUDENT))
    assert Client().post("/lti/launch", form).status_code == 401
    assert browser.post("/lti/launch", form).status_code == 302


def test_a_proof_from_the_platforms_storage_counts_only_from_our_own_page(lms, platform):
    page = Client().get("/lti/login", platform.login_query(lti_storage_target="_parent"))
    asked, (cookie,) = query_of(page.context["onward"]), page.cookies.values()
    token = platform.sign(platform.message("ann", STUDENT) | {"nonce": asked["nonce"]})
    form = fields(Client().post("/lti/launch", {"id_token": token, "state": asked["state"]}))

    def confirm(proof, origin):
        return Client().post("/lti/launch", form | {"proof": proof}, headers={"Origin": origin})

    assert confirm("wrong", "http://testserver").status_code == 401
    assert confirm(cookie.value, "https://x.example").status_code == 401
    assert confirm(cookie.value, "http://testserver").status_code == 302


def test_a_login_expires(lms, platform, monkeypatch):
    browser, form = lms.begin(platform.message("ann", STUDENT))
    monkeypatch.setattr(login, "LIFETIME", timedelta(seconds=-1))
    assert "expired" in browser.post("/lti/launch", form).text


def test_the_platforms_refusal_is_shown_as_text(lms):
    response = Client().post("/lti/launch", {"error": "denied", "error_description": "<b>no</b>"})
    assert "denied &lt;b&gt;no" in response.text
    assert "frame-ancestors *" in response["Content-Security-Policy"]
    assert "X-Frame-Options" not in response


def test_claims_that_are_empty_shells_count_as_absent(lms):
    assert lms.open("ann", STUDENT, activity={"id": None}, asset={}, custom=[])


def test_only_listed_deployments_get_in(lms, platform):
    Platform.objects.update(allowed_deployments="1:main, 2:annex")
    assert lms.open("ann", STUDENT, deployment_id="2:annex")
    assert lms.launch(platform.message("ann", STUDENT, deployment_id="3")).status_code == 401


def test_a_new_key_is_fetched_but_not_for_every_forged_message(lms, platform, monkeypatch):
    monkeypatch.setattr(verification, "KEYS_REST", timedelta(minutes=10))
    lms.open("ann", STUDENT)
    platform.kid = "second"
    assert lms.launch(platform.message("ann", STUDENT)).status_code == 401
    assert [call.name for call in platform.requests] == ["jwks"]
    Platform.objects.update(keys_fetched_at=timezone.now() - timedelta(minutes=11))
    assert lms.open("ann", STUDENT)


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([TEACHER], "teacher"),
        ([f"{ROLES}membership/Instructor#TeachingAssistant"], "teacher"),
        ([STUDENT, f"{ROLES}institution/person#Instructor"], "student"),
        ([STUDENT, f"{ROLES}institution/person#Administrator"], "student"),
        ([f"{ROLES}institution/person#Administrator"], None),
        ([f"{ROLES}membership#Mentor"], None),
        ([], None),
    ],
)
def test_the_role_is_the_one_in_this_course_now(lms, platform, roles, role):
    lms.open("pat", TEACHER)
    response = lms.launch(platform.message("pat", None, roles=roles))
    assert response.status_code == (302 if role else 403)
    assert Membership.objects.values_list("role", flat=True).first() == role


def test_a_launch_never_becomes_a_local_account(lms, platform):
    local = User.objects.create_superuser("admin", "admin@x.test", name="Admin")
    for sub in ("admin", str(local.id)):
        browser, form = lms.begin(platform.message(sub, TEACHER) | {"email": local.email})
        assert browser.post("/lti/launch", form).status_code == 302
        assert "sessionid" not in browser.cookies
    users = [person.user for person in Person.objects.all()]
    assert len(users) == 2 and local not in users and not local.memberships.exists()
    assert not any(u.email or u.has_usable_password() or u.is_teacher for u in users)


def test_the_same_ids_at_another_tenant_are_other_courses(lms, other_lms):
    lms.open("tom", TEACHER)
    lms.open("tom", TEACHER)
    lms.open("tom", TEACHER, deployment_id="2:annex")
    other_lms.open("tom", TEACHER)
    assert (Course.objects.count(), User.objects.count()) == (3, 2)


def test_one_platform_cannot_answer_anothers_login(lms, other_lms, platform):
    browser, form = lms.begin({})
    nonce = jwt.decode(form["id_token"], options={"verify_signature": False})["nonce"]
    message = platform.message("tom", TEACHER) | {"nonce": nonce, "aud": platform.client_id}
    form["id_token"] = other_lms.platform.sign(message)
    assert browser.post("/lti/launch", form).status_code == 401
