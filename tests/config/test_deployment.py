"""The container files, as far as they can be checked with no engine, and the operator's manual."""

import importlib
import re
import shlex
from argparse import ArgumentParser
from pathlib import Path

import pytest
import yaml

from plagcheck.cli.main import COMMANDS

ROOT = Path(__file__).parents[2]
COMPOSE = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]
OURS = [name for name, service in SERVICES.items() if "build" in service]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def settings_in_code():
    source = "".join(path.read_text() for path in (ROOT / "config").glob("*.py"))
    return set(re.findall(r'"(PLAGCHECK_[A-Z_]+|DATABASE_URL|REDIS_URL)"', source))


def test_the_manual_lists_every_setting_and_no_other():
    manual = (ROOT / "docs/settings.md").read_text()
    assert set(re.findall(r"^\| `([A-Z_]+)` \|", manual, re.MULTILINE)) == settings_in_code()


def test_no_setting_is_known_only_outside_config():
    files = [*(ROOT / "plagcheck").rglob("*.py"), *(ROOT / "docs").glob("*.md")]
    named = re.findall(r"PLAGCHECK_[A-Z_]+", COMPOSE + "".join(map(Path.read_text, files)))
    # The last two are variables of the shell examples.
    assert set(named) - {"PLAGCHECK_URL", "PLAGCHECK_TOKEN"} <= settings_in_code()


@pytest.mark.parametrize("name", OURS)
def test_each_service_runs_a_command_that_exists(name):
    program, command, *arguments = SERVICES[name]["command"]
    parser = ArgumentParser()
    importlib.import_module(f"plagcheck.cli.commands.{COMMANDS[command][0]}").configure(parser)
    options = parser.parse_args(arguments)
    assert program == "plagcheck"
    assert command != "serve" or options.web_only


def test_services_wait_for_the_migration_and_for_healthy_servers():
    assert set(OURS) == {"migrate", "web", "worker", "scheduler"}
    assert SERVICES["migrate"]["depends_on"]["postgres"]["condition"] == "service_healthy"
    for name in ("web", "worker", "scheduler"):
        waits = SERVICES[name]["depends_on"]
        assert waits["migrate"]["condition"] == "service_completed_successfully"
    assert all("healthcheck" in SERVICES[name] for name in ("postgres", "redis", "web", "worker"))


def test_the_database_is_on_a_volume_and_only_the_web_server_has_a_port():
    (volume,) = SERVICES["postgres"]["volumes"]
    assert volume.partition(":")[0] in yaml.safe_load(COMPOSE)["volumes"]
    ports = [port for service in SERVICES.values() for port in service.get("ports", [])]
    assert ports == ["127.0.0.1:8000:8000"]


def test_no_secret_is_built_in():
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            if re.search("SECRET|PASSWORD|DATABASE_URL", name):
                assert re.search(r"\$\{\w+:\?", value)
    assert not re.search("SECRET|PASSWORD", DOCKERFILE)


def test_the_image_is_not_root_and_reads_scans():
    (user,) = re.findall(r"^USER (.+)", DOCKERFILE, re.MULTILINE)
    assert int(user) > 0
    assert "tesseract-ocr" in shlex.split(DOCKERFILE, comments=True)
