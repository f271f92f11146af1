import shutil
import subprocess
import tempfile
from contextlib import suppress

import kombu
import pytest
import redis
from django.core.exceptions import ImproperlyConfigured

from config.broker import celery_url
from tests.support.installation import wait_for
from tests.support.servers import free_port


@pytest.fixture(scope="module")
def server():
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        places = {"socket": f"{folder}/redis.sock", "port": free_port()}
        options = ["--bind", "127.0.0.1", "--port", str(places["port"]), "--save", ""]
        options += ["--unixsocket", places["socket"], "--requirepass", "p@ss"]
        process = subprocess.Popen([shutil.which("redis-server"), *options], cwd=folder)
        try:
            wait_for(lambda: answers(places["socket"]))
            yield places
        finally:
            process.kill()
            process.wait()


def answers(socket):
    with (
        suppress(redis.ConnectionError),
        redis.Redis(unix_socket_path=socket, password="p@ss") as c,
    ):
        return c.ping()


@pytest.mark.parametrize(
    ("url", "database"),
    [
        ("unix://:p%40ss@{socket}", 0),
        ("unix://:p%40ss@{socket}?db=3", 3),
        ("unix://{socket}?db=4&password=p%40ss", 4),
        ("unix://:p%40ss@{socket}?virtual_host=5", 5),
        ("redis://:p%40ss@127.0.0.1:{port}/6", 6),
        ("redis://:p%40ss@127.0.0.1:{port}?db=7", 7),
    ],
)
def test_the_broker_uses_the_database_that_is_named(server, url, database):
    with kombu.Connection(celery_url(url.format(**server))) as connection:
        connection.ensure_connection(max_retries=0)
        assert int(connection.default_channel.client.client_info()["db"]) == database


def test_a_database_that_is_no_number_is_refused():
    with pytest.raises(ImproperlyConfigured, match="REDIS_URL"):
        celery_url("unix:///run/redis.sock?db=three")
