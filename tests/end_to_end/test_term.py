"""Mail through a real worker, and a backup of what a term leaves behind."""

import json
import zipfile

from tests.support.installation import Installation, wait_for
from tests.support.mailbox import Mailbox
from tests.support.prose import prose

TABLES = (
    "accounts_school",
    "accounts_identity",
    "reviews_comment",
    "notices_notice",
    "notices_preference",
)


def rows(installation, backup):
    assert installation.run("backup", backup).returncode == 0
    with zipfile.ZipFile(backup) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        assert all(manifest["tables"][table]["rows"] for table in TABLES)
        return {table: sorted(archive.read(f"tables/{table}").splitlines()) for table in TABLES}


def test_a_worker_mails_a_notice_and_a_backup_keeps_the_term(tmp_path):
    mailbox = Mailbox()
    mailbox.start()
    settings = {"PLAGCHECK_EMAIL_URL": f"smtp://127.0.0.1:{mailbox.port}"}
    try:
        with Installation(tmp_path / "school", **settings).serve() as school:
            assignment = school.assignment()
            school.sql("UPDATE accounts_user SET email = 'head@school.example'")
            school.submit(assignment, "Too short.")
            (mail,) = wait_for(lambda: mailbox.mails)
            assert mail["Subject"] == "A file could not be read: Essay (History)"

            paper = school.submit(assignment, prose("essay"))
            school.api("POST", f"submissions/{paper}/comments", json={"text": "Good.\n\tVery."})
            school.api("PATCH", "notice-settings", json={"digest": "off"})
            school.sql("INSERT INTO accounts_school (id, time_zone) VALUES (1, 'Asia/Tokyo')")
            school.sql(
                "INSERT INTO accounts_identity (user_id, issuer, subject)"
                " SELECT id, 'https://id.school.example', id FROM accounts_user"
            )
            before = rows(school, tmp_path / "first.zip")
    finally:
        mailbox.stop()
    restored = Installation(tmp_path / "restored")
    assert restored.run("restore", tmp_path / "first.zip").returncode == 0
    assert rows(restored, tmp_path / "second.zip") == before
