"""`plagcheck serve`: the whole product in the foreground."""

import argparse
import errno
import os
import select
import socket
import time
from contextlib import ExitStack

from django.conf import settings
from django.urls import reverse

from config import environment
from config.folder import data_dir
from plagcheck.cli.errors import CommandError
from plagcheck.cli.installation import installation, without_other_server
from plagcheck.servers import programs
from plagcheck.servers.processes import stop_request, stopped_together
from plagcheck.servers.sockets import remove_socket_folder
from plagcheck.servers.supervisor import TICK_SECONDS, Supervisor

LOOPBACK_OF = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}  # "on every address"
PORT_WAIT_SECONDS = 3  # the web workers of a server that was killed take a moment to notice


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    parser.add_argument("--demo", action="store_true", help="load a small example class, once")
    parser.add_argument(
        "--web-only",
        action="store_true",
        help="leave the jobs to `plagcheck worker` and `plagcheck scheduler`",
    )


def run(args: argparse.Namespace) -> int:
    stopping = stop_request()
    if not environment.text("PLAGCHECK_PUBLIC_URL") and not environment.text(
        "PLAGCHECK_ALLOWED_HOSTS"
    ):
        everywhere = args.host in LOOPBACK_OF
        os.environ["PLAGCHECK_ALLOWED_HOSTS"] = "*" if everywhere else _in_url(args.host)

    with ExitStack() as stack:
        stack.enter_context(without_other_server())
        listener = stack.enter_context(_listen(args.host, args.port))
        broker = None if environment.text("REDIS_URL") else programs.valkey()
        if broker:
            stack.callback(remove_socket_folder, "valkey")
            stack.enter_context(stopped_together([broker]))
            broker.ensure_running()
        postgres = stack.enter_context(installation())
        children = [programs.web(listener), *([] if args.web_only else [programs.worker()])]
        supervisor = Supervisor(stopping, postgres, children, not args.web_only, broker)
        supervisor.run(lambda: _welcome(args, listener.getsockname()[1], supervisor))
    return 0


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    deadline = time.monotonic() + PORT_WAIT_SECONDS
    while True:
        try:
            return socket.create_server((host, port), family=family, backlog=1024)
        except (OSError, OverflowError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                raise CommandError(f"Cannot listen on {host}, port {port}: {error}") from error
            if time.monotonic() > deadline:
                raise CommandError(
                    f"Port {port} is in use by another program. Choose another with --port."
                ) from error
            time.sleep(0.2)


def _welcome(args: argparse.Namespace, port: int, supervisor: Supervisor) -> None:
    from plagcheck.accounts import setup
    from plagcheck.corpus import rebuild
    from plagcheck.demo import sample

    if args.demo:
        sample.load_once()
    host = LOOPBACK_OF.get(args.host, args.host)
    address = settings.PUBLIC_URL or f"http://{_in_url(host)}:{port}"
    lines = [f"plagcheck is running at {address}"]
    if supervisor.postgres:
        lines += [f"Its data is in {data_dir()}. Ctrl-C stops it."]
    if rebuild.outdated().exists():
        lines += [
            "",
            "Some documents were indexed by an earlier version, and checks can miss them.",
            "Run: plagcheck reindex --outdated",
        ]
    if setup.needed():
        link = address + reverse("setup", args=[setup.new_secret()])
        lines += ["", "Open this one-time link to create the first administrator:", f"  {link}"]
    if _await_answer(host, port, supervisor):
        print("\n".join(["", *lines, "", ""]), end="", flush=True)


def _await_answer(host: str, port: int, supervisor: Supervisor) -> bool:
    """The port is ours from the start, so a request waits there until the web server takes it."""
    with socket.create_connection((host, port)) as probe:
        probe.sendall(b"HEAD /static/plagcheck/icon.svg HTTP/1.0\r\nHost: localhost\r\n\r\n")
        while not select.select([probe], [], [], TICK_SECONDS)[0]:
            if not supervisor.revive():
                return False
        probe.recv(4096)
    return True


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host
