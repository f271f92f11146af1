import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
from playwright.sync_api import expect

from tests.support.prose import excerpt, prose

ROOT = Path(__file__).parents[2]


def install_wheel(installation):
    """Make the installation run a built wheel instead of this checkout."""
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run([*build, "--outdir", installation.folder, ROOT], check=True, capture_output=True)
    (wheel,) = installation.folder.glob("*.whl")
    shutil.unpack_archive(wheel, installation.folder / "site", "zip")
    compiled = (installation.folder / "site").glob("plagcheck/locale/*/LC_MESSAGES/django.mo")
    assert sorted(path.parts[-3] for path in compiled) == ["ar", "de", "es", "fr"]
    installation.env["PYTHONPATH"] += f"{os.pathsep}{installation.folder / 'site'}"


def test_from_a_wheel_and_the_setup_link_to_a_highlight(installation, page, tmp_path):
    install_wheel(installation)
    source = prose("source", 2000)
    copied = excerpt(source, 500, 40)
    (tmp_path / "book.txt").write_text(source)
    (tmp_path / "essay.txt").write_text(f"{prose(1, 90)} {copied} {prose(2, 90)}")
    assert installation.run("import", "book.txt").returncode == 0
    installation.serve("--demo")
    failed = []
    page.on("response", lambda response: response.status >= 400 and failed.append(response.url))

    page.goto(installation.setup_link)
    page.get_by_label("Username").fill("head")
    page.locator("[name=password1]").fill("seven tall herons")
    page.locator("[name=password2]").fill("seven tall herons")
    page.get_by_role("button", name="Create account").click()
    page.get_by_role("link", name="Check a file").first.click()
    page.locator("input[type=file]").set_input_files(tmp_path / "essay.txt")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("mark").first).to_contain_text(copied.strip("."), timeout=60_000)
    expect(page.get_by_text("book.txt").first).to_be_visible()
    assert failed == []

    assert (installation.data / "secret_key").stat().st_mode & 0o077 == 0
    processes = installation.processes()
    assert installation.stop() == 0
    assert psutil.wait_procs(processes, 10)[1] == []
