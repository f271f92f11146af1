"""Against oidc-provider-mock, a third party's provider, on loopback."""

import json
import time
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from django.contrib.auth import get_user
from django.core import mail
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from plagcheck.accounts.models import Identity, User
from plagcheck.courses import invitations
from plagcheck.courses.models import Role
from plagcheck.reports import removal
from plagcheck.traffic import outbound
from plagcheck.web import openid
from tests.support.pages import PASSWORD, assert_accessible, sign_in_as

TOM = "tom@school.example"

# The provider uses parts of Authlib that are deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:get_jwt_config:DeprecationWarning")


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(require_nonce=True) as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def provider(issuer, settings, db):
    settings.OIDC_ISSUER, settings.OIDC_DOMAINS = issuer, ["school.example"]
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "plagcheck", "secret"
    settings.ALLOWED_PRIVATE_HOSTS = ["127.0.0.1"]
    return Provider(issuer)


class Provider:
    def __init__(self, url):
        self.url = url

    def person(self, subject, email, verified=True, name="Ana Lima"):
        claims = {"email": email, "email_verified": verified, "name": name}
        requests.put(f"{self.url}/users/{subject}", json=claims, timeout=30).raise_for_status()
        return subject

    def approve(self, url, subject):
        """The address to which the provider sends the browser back."""
        answer = requests.post(url, {"sub": subject}, allow_redirects=False, timeout=30)
        return answer.headers["Location"]

    def sign_in(self, subject, next="/"):
        """Whoever is then signed in, and the page that they reach."""
        client = Client()
        url = client.get("/sign-in/school", {"next": next}).url
        page = client.get(self.approve(url, subject), follow=True)
        user = get_user(page.wsgi_request)
        return user if user.is_authenticated else None, page


def invitation(school, role=Role.STUDENT):
    course = school.course if role == Role.STUDENT else None
    return invitations.path(invitations.create(school.administrator, course, role))


def give_address(user, address, confirmed):
    User.objects.filter(id=user.id).update(email=address, email_confirmed=confirmed)


def test_a_newcomer_needs_an_invitation_and_is_then_known_by_the_providers_id(school, provider):
    ana = provider.person("ana", "ana@school.example")
    nobody, page = provider.sign_in(ana)
    assert nobody is None and "Open the link" in page.text

    user, _ = provider.sign_in(ana, invitation(school))
    assert (user.name, user.has_usable_password(), user.is_teacher) == ("Ana Lima", False, False)
    assert user.memberships.get().course == school.course
    again, _ = provider.sign_in(provider.person("ana", "lima@school.example"))
    assert again == user and again.email == "lima@school.example"
    removal.delete_account(user)
    assert not Identity.objects.exists()


def test_a_teachers_invitation_works_once(school, provider):
    link = invitation(school, Role.TEACHER)
    first, second = (provider.person(name, f"{name}@school.example") for name in ("a", "b"))
    assert provider.sign_in(first, link)[0].is_teacher
    assert provider.sign_in(second, link)[0] is None


@pytest.mark.parametrize(
    ("address", "verified", "admitted"),
    [
        ("ana@School.Example", True, True),
        ("ana@school.example", False, False),
        ("ana@school.example", "false", False),
        ("ana@elsewhere.example", True, False),
        ("ana@school.example.elsewhere.example", True, False),
        ("ana@notschool.example", True, False),
        ("", True, False),
    ],
)
def test_only_verified_addresses_of_the_allowed_domains_get_in(
    provider, settings, address, verified, admitted
):
    settings.OIDC_OPEN = True
    user, _ = provider.sign_in(provider.person("ana", address, verified))
    assert (user is not None, User.objects.count()) == (admitted, admitted)


@pytest.mark.parametrize("verified", [True, False])
@pytest.mark.parametrize("confirmed", [True, False])
def test_an_address_opens_an_account_only_if_both_sides_vouch_for_it(
    school, provider, settings, verified, confirmed
):
    settings.OIDC_DOMAINS = []
    give_address(school.teacher, TOM, confirmed)
    user, _ = provider.sign_in(provider.person("tom", TOM.upper(), verified), invitation(school))
    assert user == (school.teacher if verified and confirmed else None)


def test_an_address_that_passed_to_another_person_opens_nothing(school, provider):
    give_address(school.teacher, TOM, True)
    assert provider.sign_in(provider.person("old-tom", TOM))[0] == school.teacher
    assert provider.sign_in(provider.person("new-tom", TOM))[0] is None

    form = {"name": "Tom", "email": TOM, "standing": "teacher", "is_active": "on"}
    form |= {"email_confirmed": "on", "disconnect": "on"}
    school.client(school.administrator).post(f"/people/{school.teacher.id}", form)
    assert provider.sign_in("new-tom")[0] == school.teacher


def test_an_address_that_one_types_oneself_is_not_confirmed(school, provider, settings):
    settings.EMAIL_CONFIGURED = True
    eve = school.student("Eve")
    eve.set_password(PASSWORD)
    eve.email, eve.email_confirmed = "eve@school.example", True
    eve.save()
    school.client(eve).post("/account", {"email": TOM, "password": PASSWORD})
    assert provider.sign_in(provider.person("tom", TOM))[0] is None


def test_a_closed_account_stays_closed(school, provider):
    User.objects.filter(id=school.teacher.id).update(is_active=False)
    school.teacher.identities.create(issuer=provider.url, subject="tom")
    user, page = provider.sign_in(provider.person("tom", TOM))
    assert user is None and "has been closed" in page.text


def test_the_way_back_works_once_and_only_in_the_browser_that_began(provider, settings):
    settings.OIDC_OPEN = True
    own, other = Client(), Client()
    url = own.get("/sign-in/school", {"next": "//elsewhere.example/"}).url
    assert {"state", "nonce", "code_challenge"} <= parse_qs(urlsplit(url).query).keys()
    back = provider.approve(url, provider.person("ana", "ana@school.example"))
    assert "began elsewhere" in other.get(back, follow=True).text
    assert own.get(back).url == "/"
    assert "began elsewhere" in own.get(back, follow=True).text


@pytest.fixture(scope="module")
def keys():
    return [rsa.generate_private_key(65537, 2048) for _ in range(2)]


@pytest.mark.parametrize(
    "fault", [None, "key", "unsigned", "iss", "aud", "nonce", "exp", "sub", "missing"]
)
def test_a_token_that_is_not_the_providers_for_this_sign_in_is_refused(
    provider, settings, monkeypatch, keys, fault
):
    settings.OIDC_OPEN, settings.OIDC_CLIENT_SECRET = True, f"uncached {fault}"
    client = Client()
    query = parse_qs(urlsplit(client.get("/sign-in/school").url).query)
    claims = {"iss": provider.url, "aud": "plagcheck", "azp": "plagcheck", "sub": "ana"}
    claims |= {"iat": int(time.time()), "exp": int(time.time()) + 60, "nonce": query["nonce"][0]}
    claims |= {"email": "ana@school.example", "email_verified": True}
    if fault in claims:
        claims[fault] = {"exp": 1000, "sub": "a\0"}.get(fault, "another")
    key, method = (None, "none") if fault == "unsigned" else (keys[fault == "key"], "RS256")
    token = {"access_token": "a", "token_type": "Bearer"}
    if fault != "missing":
        token["id_token"] = jwt.encode(claims, key, method, {"kid": "1"})
    public = jwt.algorithms.RSAAlgorithm.to_jwk(keys[0].public_key(), as_dict=True)

    def answer(method, url, **options):
        body = token if method == "POST" else {"keys": [public | {"kid": "1"}]}
        return outbound.Reply(200, {}, json.dumps(body).encode())

    monkeypatch.setattr(outbound, "request", answer)
    back = client.get("/sign-in/school/return", {"code": "c", "state": query["state"][0]})
    assert (back.url == "/", User.objects.count()) == (fault is None, fault is None)


@pytest.mark.parametrize(
    ("claims", "verified"),
    [
        ({"iss": "https://login.microsoftonline.com/1/v2.0"}, False),
        ({"iss": "https://login.microsoftonline.com/1/v2.0", "xms_edov": True}, True),
        ({"iss": openid.GOOGLE, "email_verified": True}, False),
        ({"iss": openid.GOOGLE, "email_verified": True, "hd": "school.example"}, True),
    ],
)
def test_how_microsoft_and_google_vouch_for_an_address(claims, verified):
    assert openid.claims_in({"sub": "1", "email": TOM, **claims}).verified is verified


def test_a_provider_that_cannot_be_used_is_explained_to_the_administrator(
    school, provider, settings
):
    settings.ALLOWED_PRIVATE_HOSTS, settings.OIDC_CLIENT_SECRET = [], "uncached"
    assert "did not work" in Client().get("/sign-in/school", follow=True).text
    page = school.client(school.administrator).post("/school/sign-in", follow=True)
    assert "PLAGCHECK_ALLOWED_PRIVATE_HOSTS" in page.text


def test_where_passwords_are_off_an_administrators_still_works(school, provider, settings):
    settings.OIDC_ONLY = settings.EMAIL_CONFIGURED = True
    for user in (school.administrator, school.teacher):
        user.set_password(PASSWORD)
        user.email = f"{user.username}@school.example"
        user.save()
        answer = Client().post("/sign-in", {"username": user.username, "password": PASSWORD})
        assert (answer.status_code == 302) == user.is_superuser
        Client().post("/password", {"email": user.email})
    assert [sent.to for sent in mail.outbox] == [["admin@school.example"]]
    account = {"name": "Eve", "username": "eve", "password1": PASSWORD, "password2": PASSWORD}
    Client().post(invitation(school), account)
    assert not User.objects.filter(username="eve").exists()


def test_joining_and_connecting_in_the_browser(live_server, school, provider, page):
    # The provider's page names a style sheet on the internet.
    page.route(
        lambda url: urlsplit(url).hostname not in ("localhost", "127.0.0.1"),
        lambda route: route.abort(),
    )

    def approve(subject):
        page.get_by_placeholder("sub").fill(subject)
        page.get_by_role("button", name="Authorize").click()

    def use_the_button():
        assert_accessible(page)
        page.get_by_role("link", name="Continue with your school account").click()

    page.goto(live_server.url + invitation(school))
    use_the_button()
    page.get_by_role("button", name="Deny").click()
    page.get_by_text("was cancelled").wait_for()
    use_the_button()
    approve(provider.person("ana", "ana@school.example"))
    page.get_by_role("heading", name="History").wait_for()
    page.get_by_role("button", name="Sign out").click()

    sign_in_as(page, live_server.url, school.teacher)
    page.get_by_role("link", name="Tom Teacher").click()
    assert_accessible(page)
    page.locator("#connect").get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Connect").click()
    approve(provider.person("tom", TOM))
    page.get_by_text("You can now use").wait_for()
    assert provider.sign_in("tom")[0] == school.teacher
