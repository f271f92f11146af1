import json
import os
import subprocess
import sys

from plagcheck.cli import files
from plagcheck.cli.main import main


def test_plain_text_loses_only_its_mark_line_ends_and_nul(tmp_path, capsys):
    (tmp_path / "a").write_bytes(
        "\ufeffA first line, é\r\nand a second\0one,\rlong enough".encode()
    )
    assert main(["extract", str(tmp_path / "a"), "--json"]) == 0
    text = json.loads(capsys.readouterr().out)["text"]
    assert text == "A first line, é\nand a second one,\nlong enough"


def test_a_refusal_is_json_with_status_1(tmp_path, capsys):
    (tmp_path / "a").touch()
    assert main(["extract", str(tmp_path / "a"), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["error"]["code"] == "no_text"


def test_hidden_text_is_reported_beside_the_text_and_not_in_it(tmp_path, capsys):
    (tmp_path / "<b>é").write_bytes(rb"{\rtf1 Shown {\v extra}}")
    assert main(["extract", str(tmp_path / "<b>é")]) == 0
    assert tuple(capsys.readouterr()) == ("Shown\n", "Hidden text was left out: extra\n")


def test_a_folder_gives_its_files_and_no_pipe_or_circle(tmp_path):
    (tmp_path / "inner").mkdir()
    for name in ("z", ".hidden", "inner/a"):
        (tmp_path / name).touch()
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "inner/circle").symlink_to(tmp_path)
    assert list(files.walk([tmp_path])) == [tmp_path / "z", tmp_path / "inner/a"]


def test_the_text_is_utf8_in_any_locale(tmp_path):
    (tmp_path / "a").write_text("Река 河", "utf-8")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "plagcheck.cli", "extract", tmp_path / "a"]
    assert subprocess.check_output(command, env=os.environ | plain) == "Река 河\n".encode()


def test_json_gives_the_structure(tmp_path, capsys):
    (tmp_path / "a.md").write_text("## Rain\n\nText")
    assert main(["extract", str(tmp_path / "a.md"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["structure"] == [[0, 4, "heading", 2]]
