"""Every URL of the site, tried as every role."""

import importlib
import json
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve, reverse

from tests.access.table import ADMINISTRATOR, EVERYONE, Row, World

AREAS = [
    importlib.import_module(f"tests.access.{path.stem}")
    for path in sorted(Path(__file__).parent.glob("rows_*.py"))
]
ROWS = [row for area in AREAS for row in area.ROWS]

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        built = World()
        for area in AREAS:
            if hasattr(area, "prepare"):
                area.prepare(built)
        built.boilerplate.save()  # a later area's check has found that the class does not have it
        users = {role: user for role in EVERYONE if (user := getattr(built, role))}
        built.sessions = {role: built.client(user).cookies for role, user in users.items()}
        built.bearers = {role: built.api(user).defaults for role, user in users.items()}
        yield built
        transaction.set_rollback(True)


def path_of(row, world):
    return row.path.format_map(vars(world))


def send(row, world, role):
    def filled(value):
        return value(world) if callable(value) else value

    client = Client(**world.bearers.get(role, {})) if row.token else Client()
    if not row.token:
        client.cookies.load({name: c.value for name, c in world.sessions.get(role, {}).items()})
    options = {"data": filled(row.data), "headers": filled(row.headers)}
    if row.json is not None:
        options |= {"data": json.dumps(filled(row.json)), "content_type": "application/json"}
    return getattr(client, row.method.lower())(path_of(row, world), **options)


def is_refusal(response):
    sign_in = (f"{reverse('sign-in')}?next=", f"{reverse('admin:login')}?next=")
    return response.status_code in (401, 403, 404) or response.get("Location", "").startswith(
        sign_in
    )


@pytest.mark.parametrize("row", ROWS, ids=str)
def test_a_url_answers_its_roles_and_no_others(world, row):
    for role in sorted(EVERYONE):
        with transaction.atomic():
            response = send(row, world, role)
            body = response.getvalue().decode(errors="replace") + str(response.headers)
            transaction.set_rollback(True)
        said = f"{role} got {response.status_code}"
        if role not in row.allowed:
            assert is_refusal(response), said
        elif row.status:
            assert response.status_code == row.status, said
        else:
            assert response.status_code < 400 and not is_refusal(response), said
        assert [secret for secret in world.secrets_from(role) if secret in body] == [], role


def routes(patterns, prefix=""):
    for entry in patterns:
        route = prefix + str(entry.pattern).removeprefix("^" if prefix else "")
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, route)
        else:
            yield route


ROUTES = set(routes(get_resolver().url_patterns))
# Django's admin makes its URLs by the dozen, so their rows are made here.
ADMIN_ROUTES = {route for route in ROUTES if route.startswith("admin/")} - {"admin/login/"}


def test_every_url_has_a_row(world):
    tried = {resolve(urlsplit(path_of(row, world)).path).route for row in ROWS}
    missing = sorted(ROUTES - ADMIN_ROUTES - tried)
    assert not missing, "Add a row for:\n" + "\n".join(missing)


@pytest.mark.parametrize("role", sorted(EVERYONE - ADMINISTRATOR))
def test_djangos_admin_is_closed_to_all_but_administrators(world, role):
    for route in sorted(ADMIN_ROUTES - {"admin/logout/"}):
        path = re.sub(r"\(\?P<.*\)|<[^>]*>", "1", route).removesuffix("$")
        assert is_refusal(send(Row("GET", f"/{path}", ADMINISTRATOR), world, role)), route
