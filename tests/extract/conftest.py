import pytest

from plagcheck.extract import sandbox


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    sandbox.stop()
    monkeypatch.setenv("PATH", str(tmp_path))
    yield
    sandbox.stop()
