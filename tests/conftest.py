import shutil

import pytest
from django.conf import settings as django_settings
from django.db import connections
from hypothesis import settings as hypothesis_settings
from playwright.sync_api import sync_playwright

from config.folder import socket_link
from plagcheck.servers.postgres import Postgres
from tests.support.case import Case
from tests.support.installation import Installation
from tests.support.receiver import Receiver
from tests.support.school import School

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60)
hypothesis_settings.load_profile("seeded")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The files that start servers go first, so that no process is left with them at the end."""
    slow = {item.path for item in items if {"installation", "site"} & set(item.fixturenames)}
    slow |= {item.path for item in items if item.path.parent.name == "end_to_end"}
    items.sort(key=lambda item: item.path not in slow)


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    with Postgres().in_use():
        django_settings.DATABASES["default"]["HOST"] = str(socket_link("postgres").resolve())
        yield


@pytest.fixture
def school(db):
    return School()


@pytest.fixture
def case(school):
    return Case(school)


@pytest.fixture
def installation(tmp_path):
    """An empty data folder, for running the real command."""
    with Installation(tmp_path) as fresh:
        yield fresh


@pytest.fixture(scope="session")
def browser():
    # Django keeps other connections inside Playwright's event loop than outside it. One that is
    # open at either crossing could never be closed, and the test database not be dropped.
    connections.close_all()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=[
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.*",
                "--disable-gpu",  # an emulated one costs more than drawing without
            ],
        )
        connections.close_all()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    yield context.new_page()
    context.close()


@pytest.fixture
def receiver(settings):
    settings.ALLOWED_PRIVATE_HOSTS = ["127.0.0.1"]
    with Receiver() as listening:
        yield listening
