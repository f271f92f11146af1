import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

PUBLIC = "https://essays.example.edu"


@pytest.fixture
def load(monkeypatch):
    def load(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(Path(__file__).parents[2] / "config/settings.py"))

    return load


def test_the_deployment_check_is_clean_with_one_setting(db):
    check = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(
        check,
        env={**os.environ, "PLAGCHECK_PUBLIC_URL": PUBLIC, "DJANGO_ALLOW_ASYNC_UNSAFE": ""},
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert "no issues (0 silenced)" in done.stdout, done.stderr


def test_behind_a_proxy_pages_need_tls_and_probes_do_not(load, settings, db):
    for name, value in load(PLAGCHECK_PUBLIC_URL=PUBLIC + "/").items():
        if name.startswith(("SECURE_", "CSRF_", "SESSION_", "ALLOWED_")):
            setattr(settings, name, value)
    client = Client(headers={"Host": "essays.example.edu"})
    assert client.get("/sign-in")["Location"] == f"{PUBLIC}/sign-in"
    assert "database" in client.get("/readyz").json()
    page = client.get("/sign-in", headers={"X-Forwarded-Proto": "https"})
    assert page.cookies["csrftoken"]["secure"]
    assert "Strict-Transport-Security" in page
    elsewhere = client.get(
        "/sign-in", headers={"Host": "other.example", "X-Forwarded-Proto": "https"}
    )
    assert "PLAGCHECK_PUBLIC_URL" in elsewhere.text


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PLAGCHECK_PUBLIC_URL", "essays.example.edu"),
        ("PLAGCHECK_PUBLIC_URL", "https://example.edu/essays"),
        ("PLAGCHECK_PUBLIC_URL", "https://example.edu:port"),
        ("PLAGCHECK_WORKERS", "0"),
        ("PLAGCHECK_RETENTION_DAYS", "-1"),
        ("PLAGCHECK_RETENTION_DAYS", "a year"),
        ("PLAGCHECK_TIME_ZONE", "Mars/Olympus"),
        ("PLAGCHECK_OIDC_ISSUER", "http://id.school.example"),
        ("PLAGCHECK_OIDC_CLIENT_SECRET", "hunter2"),
        ("PLAGCHECK_OIDC_OPEN", "on"),
        ("PLAGCHECK_LOG_LEVEL", "loud"),
        ("PLAGCHECK_EMAIL_URL", "imap://me:hunter2@mail"),
        ("DATABASE_URL", "mysql://me:hunter2@host/name"),
        ("DATABASE_URL", "hunter2"),
        ("REDIS_URL", "amqp://me:hunter2@host"),
    ],
)
def test_a_bad_setting_is_named_and_no_password_is_shown(load, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as caught:
        load(**{name: value})
    assert "hunter2" not in str(caught.value)


def test_mail_comes_from_one_url(load):
    assert not load()["EMAIL_CONFIGURED"]
    found = load(PLAGCHECK_EMAIL_URL="smtp+tls://me%40school:p%2Fw@mail.example.edu")
    names = ("CONFIGURED", "HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")
    values = [found[f"EMAIL_{name}"] for name in names]
    assert values == [True, "mail.example.edu", 587, "me@school", "p/w", True]
    with pytest.raises(ImproperlyConfigured, match="PLAGCHECK_PUBLIC_URL"):
        load(PLAGCHECK_ALLOWED_HOSTS="*")


def test_an_empty_variable_is_unset(load):
    found = load(PLAGCHECK_RETENTION_DAYS="", PLAGCHECK_PUBLIC_URL=" ", DATABASE_URL="")
    assert (found["RETENTION_DAYS"], found["PUBLIC_URL"]) == (None, "")
