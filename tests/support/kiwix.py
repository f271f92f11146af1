"""A real `kiwix-serve` on loopback, with a ZIM file that is built for it."""

import socket
import subprocess
from contextlib import contextmanager

from PIL import Image

from tests.support.installation import wait_for
from tests.support.small_web import as_page


@contextmanager
def kiwix_server(folder, articles):
    """Gives its address. The articles are texts by title, in a book named `school`."""
    (site := folder / "site").mkdir()
    Image.new("L", (48, 48)).save(site / "icon.png")
    (site / "index.html").write_text(as_page("Welcome", "Welcome"))
    for title, text in articles.items():
        (site / f"{title}.html").write_text(as_page(text, title))
    about = ["-l", "eng", "-t", "Encyclopedia", "-d", "Test", "-c", "Test", "-p", "Test"]
    zim = folder / "school.zim"
    build = ["zimwriterfs", "-w", "index.html", "-I", "icon.png", "-n", "school", *about, site, zim]
    subprocess.run(build, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = ["kiwix-serve", "--address", "127.0.0.1", "--port", str(port), zim]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            wait_for(lambda: _listens(port), 30)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
