"""Programs that were written against a release keep working."""

import hashlib
import importlib
from pathlib import Path

import pytest

import plagcheck.engine
from plagcheck.moved_modules import MOVED
from tests.releases.interface import offered

HERE = Path(__file__).parent
RELEASES = sorted(HERE.glob("[0-9]*"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_released_route_flag_and_name_is_still_offered(release):
    gone = set((release / "interface.txt").read_text().splitlines()) - offered()
    assert gone - {f"module plagcheck.{old}" for old in MOVED} == set()


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_no_released_migration_was_edited(release):
    for line in (release / "migrations.sha256").read_text().splitlines():
        digest, path = line.split()
        assert hashlib.sha256((HERE.parents[1] / path).read_bytes()).hexdigest() == digest, path


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_very_module(old, new):
    module = importlib.import_module(f"plagcheck.{old}")
    assert module is importlib.import_module(f"plagcheck.{new}")
    assert module.__spec__.name == f"plagcheck.{new}"


def test_a_moved_module_is_still_an_attribute_of_the_engine():
    assert plagcheck.engine.tokens.tokenize is plagcheck.engine.tokenize
    assert not hasattr(plagcheck.engine, "never_released")
