"""The product's settings, on a data folder of this test process's own."""

import atexit
import os
import runpy
import shutil
import sys
import tempfile
from pathlib import Path

os.environ["PLAGCHECK_DATA_DIR"] = tempfile.mkdtemp(prefix="plagcheck-tests-")
atexit.register(shutil.rmtree, os.environ["PLAGCHECK_DATA_DIR"], ignore_errors=True)
for name in ("DATABASE_URL", "REDIS_URL", "PLAGCHECK_PUBLIC_URL", "PLAGCHECK_MEANING"):
    os.environ.pop(name, None)
os.environ["PLAGCHECK_MODEL_DIR"] = f"{sys.prefix}/sentence-model"  # `make test-tools` fetches it
_guard = Path(__file__).parent / "support" / "loopback"
runpy.run_path(str(_guard / "sitecustomize.py"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(_guard), os.getenv("PYTHONPATH")]))
# A proxy, even one on loopback, would carry requests past the guard.
for name in list(os.environ):
    if name.lower().endswith("_proxy") or name == "PLAGCHECK_SEARXNG_URL":
        del os.environ[name]
# Playwright's blocking API keeps an event loop in the tests' thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares every test client a scan of the static files
