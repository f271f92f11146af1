"""A database that a release wrote opens whole.

Each release's folder has a backup that it made, and what its API said at the time. Restoring runs
that release's migrations, loads its rows, and only then migrates to today's tables.
"""

import json
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_papers_decisions_and_keys_survive(installation, release):
    said = json.loads((release / "said.json").read_text())
    restored = installation.run("restore", release / "backup.zip")
    assert restored.returncode == 0, restored.stderr
    installation.serve().http.headers["Authorization"] = f"Bearer {said['token']}"
    installation.settle()

    for path, fields in said["answers"].items():
        answer = installation.api("GET", path).json()
        assert {name: answer[name] for name in fields} == fields, path
    excluding = installation.api("GET", f"submissions/{said['word_file']}/report").json()
    assert {p["excluded"] for s in excluding["sources"] for p in s["passages"]} == {"reviewer"}

    copy = installation.submit(said["assignment"], said["copy_of_both"])
    installation.outcome(copy)
    sources = installation.api("GET", f"submissions/{copy}/report").json()["sources"]
    assert {source["kind"] for source in sources} == {"library", "submission"}
