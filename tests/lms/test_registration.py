"""Connecting an LMS, from the administrator's page."""

import re

import pytest
from django.test import Client
from django.utils import timezone

from plagcheck.courses.models import Submission
from plagcheck.lms.lti import services
from plagcheck.lms.models import Platform, RegistrationLink
from plagcheck.traffic import call_log
from tests.lms.simulated_platform import SCOPE
from tests.support.prose import prose

PRODUCT = "https://purl.imsglobal.org/spec/lti-platform-configuration"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"


@pytest.fixture
def administrator(school):
    return school.client(school.administrator)


def secret_from(administrator, protocol):
    page = administrator.post("/settings/lms", {"protocol": protocol, f"{protocol}-name": "Campus"})
    return re.search(r'readonly dir="ltr" value="([^"]+)', page.text)[1]


def register(url, platform, token="registration-token"):
    return Client().get(url, platform.registration_query(token))


def offering(platform, changes):
    usual = platform.on_configuration
    platform.on_configuration = lambda call: (200, usual(call)[1] | changes)


def by_hand(platform, **changes):
    return {
        "name": "Campus",
        "issuer": platform.issuer,
        "client_id": platform.client_id,
        "authorization_url": f"{platform.url}/authorize",
        "token_url": f"{platform.url}/token",
        "key_set_url": f"{platform.url}/jwks",
        "enabled": "on",
        **changes,
    }


def test_dynamic_registration_asks_for_what_is_offered_and_works_once(administrator, platform):
    platform.scopes = [f"{SCOPE}report"]
    url = secret_from(administrator, "lti")
    assert "is registered" in register(url, platform).text
    (sent,) = platform.registrations
    assert sent["scope"] == f"{SCOPE}report"
    assert sent["redirect_uris"] == ["http://testserver/lti/launch"]
    assert sent[TOOL]["messages"][0]["placements"] == ["ActivityAssetProcessor"]
    made = Platform.objects.get()
    assert (made.name, made.client_id) == ("Campus", platform.client_id)
    assert services.token_audience(made) == f"{platform.url}/token"

    assert register(url, platform).status_code == 403
    assert len(platform.registrations) == 1
    assert not call_log.recent("lti").filter(path__contains=url.rpartition("/")[2])


def test_brightspace_gets_its_own_audience(administrator, platform):
    audience = "https://api.brightspace.com/auth/token"
    product = {"product_family_code": "desire2learn", "messages_supported": ["LtiResourceLink"]}
    offering(platform, {"authorization_server": audience, PRODUCT: product})
    register(secret_from(administrator, "lti"), platform)
    assert services.token_audience(Platform.objects.get()) == audience
    unsaid = Platform(token_url="https://auth.brightspace.com/core/connect/token")
    assert services.token_audience(unsaid) == audience


def test_without_a_live_link_nothing_is_fetched(administrator, platform):
    url = secret_from(administrator, "lti")
    RegistrationLink.objects.update(expires_at=timezone.now())
    assert register(url, platform).status_code == 403
    assert register("/lti/register/guess", platform).status_code == 403
    assert not platform.requests


def test_a_failed_registration_says_why_and_can_be_tried_again(administrator, platform, settings):
    url = secret_from(administrator, "lti")
    assert "Paste this address" in Client().get(url).text
    assert "answered 401" in register(url, platform, "stale").text
    settings.ALLOWED_PRIVATE_HOSTS, calls = [], len(platform.requests)
    assert "PLAGCHECK_ALLOWED_PRIVATE_HOSTS" in register(url, platform).text
    assert len(platform.requests) == calls
    settings.ALLOWED_PRIVATE_HOSTS = ["127.0.0.1"]
    assert register(url, platform).status_code == 200


def test_a_registration_cannot_take_over_another(administrator, lms, platform):
    offering(platform, {"jwks_uri": f"{platform.url}/other-keys"})
    assert register(secret_from(administrator, "lti"), platform).status_code == 409
    assert Platform.objects.get().key_set_url == f"{platform.url}/jwks"


def test_registering_by_hand_checks_the_addresses_and_tries_the_keys(administrator, platform):
    def save(url, **changes):
        return administrator.post(url, by_hand(platform, **changes), follow=True).text

    new = "/settings/lms/platforms/new"
    assert "must start with https" in save(new, token_url="http://lms.example/token")
    assert "full address" in save(new, authorization_url="javascript:alert(1)")
    assert "not working yet" in save(new, key_set_url=f"{platform.url}/wrong")
    assert "Saved." in save(f"/settings/lms/platforms/{Platform.objects.get().id}")
    assert "already exists" in save(new)


def test_the_public_documents_hold_no_private_key(db, settings):
    settings.PUBLIC_URL = "https://check.example"
    (key,) = Client().get("/lti/jwks").json()["keys"]
    assert set(key) == {"kty", "n", "e", "alg", "use", "kid"}
    canvas = Client().get("/lti/canvas.json").json()
    assert canvas["oidc_initiation_url"] == "https://check.example/lti/login"


def test_removing_a_platform_needs_it_switched_off_and_keeps_its_papers(administrator, lms):
    lms.report(lms.hand_in("ann", prose(1)))
    url = f"/settings/lms/platforms/{lms.registration.id}/remove"
    assert administrator.post(url).status_code == 404
    Platform.objects.update(enabled=False)
    assert administrator.post(url).status_code == 302
    assert (Platform.objects.count(), Submission.objects.count()) == (0, 1)


def test_the_page_makes_a_key_and_shows_both_doors_errors(administrator):
    key = secret_from(administrator, "tca")
    for bearer, status in ((key, 200), ("wrong", 401)):
        headers = {"Authorization": f"Bearer {bearer}"}
        assert Client().get("/tca/api/v1/webhooks", headers=headers).status_code == status
    Client().get("/lti/login", {"iss": "<b>nobody</b>", "login_hint": "x"})
    page = administrator.get("/settings/lms?errors").text
    assert "wrong or revoked" in page and "&lt;b&gt;nobody" in page and "Campus" in page
    assert key not in page
