import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from config.supported import obstacle

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("machine", "words"),
    [
        (((3, 10), "Linux", "x86_64", "2.36"), "Python 3.10"),
        (((3, 15), "Linux", "x86_64", "2.36"), "Python 3.15"),
        (((3, 12), "Linux", "x86_64", ""), "Alpine"),
        (((3, 12), "Linux", "x86_64", "2.17"), "glibc 2.17"),
        (((3, 12), "Linux", "armv7l", "2.36"), "armv7l"),
        (((3, 12), "Windows", "AMD64", ""), "Windows"),
    ],
)
def test_what_stands_in_the_way_is_named(machine, words):
    assert words in obstacle(*machine)


def test_the_corners_of_what_is_supported():
    assert obstacle((3, 11), "Linux", "x86_64", "2.28") == ""
    assert obstacle((3, 14), "Linux", "aarch64", "2.41") == ""


def test_make_run_stops_before_it_installs_anything(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import platform\nplatform.machine = lambda: 'mips'")
    for name in ("Makefile", "config", "plagcheck", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).symlink_to(ROOT / name)
    command = ["make", "run", f"PYTHON=PYTHONPATH={tmp_path} {sys.executable}", "ANY_PLATFORM="]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert done.returncode and "This is Linux on mips" in done.stderr
    assert not (tmp_path / ".venv").exists()


def test_no_package_is_required_where_it_has_no_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]

    def required(**machine):
        return {
            r.name for r in map(Requirement, listed) if not r.marker or r.marker.evaluate(machine)
        }

    assert "chardetng-py" in required(python_version="3.14", platform_machine="x86_64")
    assert "chardetng-py" not in required(python_version="3.14", platform_machine="aarch64")
    assert "office-oxide" not in required()
