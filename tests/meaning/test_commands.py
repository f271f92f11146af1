"""The real commands: `compare --meaning`, backup and restore, and a Postgres without pgvector."""

import json
import subprocess
import sys

from tests.support.installation import Installation, wait_for
from tests.support.rewordings import BEES, CHESS, CHINESE, GERMAN, ORIGINAL, within
from tests.support.servers import SystemPostgres


def test_compare_finds_a_translation_only_if_asked(installation, tmp_path):
    (tmp_path / "essay.txt").write_text(within(BEES, GERMAN))
    (tmp_path / "source.txt").write_text(ORIGINAL)
    plain, found = (
        json.loads(installation.run("compare", "essay.txt", "source.txt", "--json", *more).stdout)
        for more in ([], ["--meaning"])
    )
    assert plain["score"] == 0 and found["score"] == found["meaning_score"] > 45
    [passage] = found["passages"]
    assert (passage["kind"], passage["languages"]) == ("translated", ["de", "en"])
    assert len(passage["pairs"]) == 5


def test_workers_load_none_of_the_models_libraries():
    code = "import django, sys; django.setup(); import config.urls; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "plagcheck.meaning.tasks" in loaded
    assert not loaded & {"onnx", "onnxruntime", "sentencepiece", "py3langid", "huggingface_hub"}


def test_a_backup_has_the_vectors_and_opens_with_and_without_pgvector(tmp_path):
    backup, every_sentence = tmp_path / "backup.zip", "SELECT * FROM meaning_sentence ORDER BY 1, 2"
    with Installation(tmp_path / "first", PLAGCHECK_MEANING="on") as first:
        first.serve().submit(first.assignment(), within(BEES, ORIGINAL))
        first.settle()
        sentences = first.sql(every_sentence)
        assert len(sentences) == 9 and first.run("backup", backup).returncode == 0

    with Installation(tmp_path / "second", PLAGCHECK_MEANING="on") as second:
        assert second.run("restore", backup).returncode == 0
        paper = second.serve().submit(second.assignment(), within(CHESS, CHINESE))
        assert second.sql(every_sentence)[:9] == sentences
        second.settle()
        assert second.outcome(paper)["score"] > 40

    with SystemPostgres() as postgres:
        settings = {"DATABASE_URL": postgres.new_database("plain"), "PLAGCHECK_MEANING": "on"}
        with Installation(tmp_path / "third", **settings) as third:
            assert third.run("restore", backup).returncode == 0
            paper = third.serve().submit(third.assignment(), within(CHESS, ORIGINAL))
            assert third.outcome(paper)["score"] > 40 and third.sql(every_sentence) == sentences
            [(failure,)] = wait_for(
                lambda: third.sql("SELECT failure FROM meaning_setup WHERE failure <> ''")
            )
            assert "pgvector" in failure or "CREATE EXTENSION" in failure
