"""The model's process and its download, which comes from a hub of the test's own."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from plagcheck.engine.meaning.codes import expand
from plagcheck.meaning.model import files
from plagcheck.meaning.model.process import Model
from tests.support.rewordings import CHESS

SENTENCES = ["The cat sleeps on the warm stove.", "Die Katze schläft auf dem warmen Ofen.", CHESS]


@pytest.fixture
def hub(monkeypatch, tmp_path):
    """Serves the files in `hub.files`, to a data folder without a model."""
    real = files.folder()

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            name = self.path.removeprefix(f"/{files.NAME}/resolve/{files.REVISION}/")
            self.file = server.files.get(name)
            self.send_response(200 if self.file else 403)
            self.send_header("Content-Length", self.file.stat().st_size if self.file else 0)
            self.send_header("X-Repo-Commit", files.REVISION)
            self.send_header("ETag", hashlib.md5(name.encode()).hexdigest())
            self.end_headers()

        def do_GET(self):
            self.do_HEAD()
            if self.file:
                with self.file.open("rb") as file:
                    self.connection.sendfile(file)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files = {file.name: real / file.name for file in files.FILES}
        monkeypatch.delenv("PLAGCHECK_MODEL_DIR")
        monkeypatch.setenv("PLAGCHECK_DATA_DIR", str(tmp_path))
        monkeypatch.setenv("HF_HOME", str(tmp_path / "cache"))
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()
    (files.folder() / files.WEIGHTS.name).unlink(missing_ok=True)


def test_it_is_downloaded_once_and_outlives_a_kill(hub):
    model, progress = Model(), []
    model.start(progress.append)
    assert progress == sorted(progress) and len(progress) > 20 and progress[-1] == files.SIZE
    codes, languages = model.read(SENTENCES)
    english, german, other = expand(codes)
    assert english @ german > 0.8 and abs(english @ other) < 0.3
    assert languages == ["en", "de", "en"]

    hub.files.clear()
    model._child.kill()
    assert np.array_equal(model.read(SENTENCES[1:2])[0][0], codes[1])
    model.stop()


def test_a_refusal_is_told(hub):
    hub.files.clear()
    with pytest.raises(files.ModelError, match=r"could not be downloaded: .*403"):
        Model().start()


def test_a_file_with_other_bytes_is_not_kept(hub, tmp_path):
    hub.files[files.PIECES.name] = tmp_path / "forged"
    (tmp_path / "forged").write_bytes(bytes(files.PIECES.size))
    with pytest.raises(files.ModelError, match="wrong checksum"):
        Model().start()
    assert not (files.folder() / files.PIECES.name).exists()
