from plagcheck.engine.sketch.fingerprint import SCHEME
from tests.support.installation import Installation, wait_for
from tests.support.prose import excerpt, prose

STORED = """
    SELECT 1, key, document_id FROM corpus_passageband
    UNION ALL SELECT 2, key, document_id FROM corpus_documentband
    UNION ALL SELECT 3, key, document_id FROM corpus_simhashblock
    UNION ALL SELECT scheme, simhash, id FROM corpus_document
    ORDER BY 1, 2, 3
"""


def test_a_killed_rebuild_goes_on_while_the_service_answers(installation, tmp_path):
    (tmp_path / "sources").mkdir()
    for n in range(30):
        (tmp_path / "sources" / f"{n:02}.txt").write_text(prose(n))
    installation.serve()
    installation.run("import", "sources", "--processes", "1")
    fresh = installation.sql(STORED)
    installation.sql("UPDATE corpus_document SET scheme = %s, simhash = NULL", SCHEME - 1)
    installation.sql("UPDATE corpus_passageband SET key = key / 2 WHERE document_id < 30")
    installation.sql("DELETE FROM corpus_simhashblock")

    with installation.connect() as blocker, blocker.transaction():
        blocker.execute("SELECT FROM corpus_document WHERE id = 30 FOR SHARE")
        first = Installation(tmp_path).start("reindex", "--processes", "1")
        wait_for(lambda: installation.sql("SELECT 1 FROM corpus_rebuild WHERE done_up_to > 20"))
        assert "Another reindex is running" in installation.run("reindex").stderr
        essay = f"{prose(100)} {excerpt(prose(0), 50, 80)}"
        submission = installation.submit(installation.assignment(), essay)
        assert installation.outcome(submission)["score"] > 0
        first.kill()
    installation.api("DELETE", f"submissions/{submission}")

    [(done,)] = installation.sql("SELECT done_up_to FROM corpus_rebuild")
    assert f"signed again: {30 - done}." in installation.run("reindex").stderr
    assert installation.sql(STORED) == fresh
    assert installation.sql("SELECT 1 FROM pg_indexes WHERE indexname ~ '_rebuild$'") == []
    assert installation.sql("SELECT 1 FROM corpus_rebuild") == []

    installation.sql("UPDATE corpus_document SET scheme = %s WHERE id = 7", SCHEME - 1)
    assert "signed again: 1." in installation.run("reindex", "--outdated").stderr
