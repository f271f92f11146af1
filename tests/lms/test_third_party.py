"""Login, launch, tokens and deep linking against a platform library that others wrote."""

from types import SimpleNamespace

import pytest
from cryptography.hazmat.primitives import serialization as pem
from django.test import Client
from lti1p3platform import constants
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration

from plagcheck.courses.models import Membership
from tests.lms.clients import fields, query_of
from tests.lms.simulated_platform import SCOPE, STUDENT, TEACHER, rsa_key


class Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, platform):
        key, form = rsa_key("library"), pem.Encoding.PEM
        private = key.private_bytes(form, pem.PrivateFormat.PKCS8, pem.NoEncryption())
        public = key.public_key().public_bytes(form, pem.PublicFormat.SubjectPublicKeyInfo)
        self._registration = (
            Registration()
            .set_iss(platform.issuer)
            .set_client_id(platform.client_id)
            .set_deployment_id("1")
            .set_oidc_login_url("/lti/login")
            .set_launch_url("http://testserver/lti/launch")
            .set_deeplink_launch_url("http://testserver/lti/launch")
            .set_tool_key_set(platform.tool_keys)
            .set_platform_private_key(private.decode())
            .set_platform_public_key(public.decode())
        )

    def get_registration_by_params(self):
        return self._registration


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self):
        self._lti_message_hint = "hint"

    def get_redirect(self, url):
        return url


class Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


@pytest.fixture
def library(lms, platform, monkeypatch):
    """The library signs and checks; the simulated platform only carries its HTTP."""
    # It predates the Asset Processor, so its lists of scopes and item types lack these.
    scopes, types = [f"{SCOPE}noticehandlers"], {"ltiAssetProcessor", "ltiResourceLink"}
    monkeypatch.setattr("lti1p3platform.ltiplatform.LTI_1P3_ACCESS_TOKEN_SCOPES", scopes)
    accepted = constants.LTI_DEEP_LINKING_ACCEPTED_TYPES | types
    monkeypatch.setattr("lti1p3platform.deep_linking.LTI_DEEP_LINKING_ACCEPTED_TYPES", accepted)
    monkeypatch.setattr(Configuration, "_accepted_deeplinking_types", types)
    configuration = Configuration(platform=platform)
    platform.on_jwks = lambda call: (200, configuration.get_jwks())
    platform.on_token = lambda call: (200, configuration.get_access_token(call.form))
    platform.permits = lambda call, scope: configuration.validate_token(
        call.headers["Authorization"].removeprefix("Bearer "), [scope]
    )
    return configuration


def launch(library, role, prepare):
    browser, login = Client(enforce_csrf_checks=True), Login(None, library)
    login.set_lti_message_hint()
    asked = query_of(browser.get(login.initiate_login("pat")).url)
    message = Launch(SimpleNamespace(get_data=asked), library)
    message.set_user_data("pat", [role], "Pat Doe")
    message.set_launch_context_claim("course-1", context_title="History")
    prepare(message)
    form = message.lti_launch()
    return browser.post(form.pop("launch_url"), form, follow=True)


@pytest.mark.parametrize(("role", "local"), [(STUDENT, "student"), (TEACHER, "teacher")])
def test_a_resource_link_opens_with_the_platforms_role(library, role, local):
    page = launch(library, role, lambda m: m.set_resource_link_claim("link-1", title="Rivers"))
    assert "<h1><bdi>Rivers</bdi></h1>" in page.text
    assert Membership.objects.get().role == local


@pytest.mark.parametrize("kind", ["ltiResourceLink", "ltiAssetProcessor"])
def test_the_library_takes_our_token_request_and_deep_link(library, platform, kind):
    def prepare(message):
        message.set_dl(f"{platform.url}/return", accept_types={kind})
        claims = platform.message("pat", TEACHER)
        message.set_extra_claims({k: v for k, v in claims.items() if "notification" in k})

    asked = fields(launch(library, TEACHER, prepare))["asked"]
    form = {"asked": asked, "title": "Check", "student_view": "report", "min_words": 0}
    (item,) = library.validate_deeplinking_resp(fields(Client().post("/lti/attach", form)))
    assert item["type"] == kind
    assert bool(platform.handlers) == (kind == "ltiAssetProcessor")
