"""An HTTP server on loopback that keeps what it is sent."""

import threading
from dataclasses import dataclass
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from django.utils import timezone

from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import drain
from plagcheck.traffic.models import Delivery


@dataclass
class Received:
    path: str
    headers: dict
    body: bytes


class Receiver:
    """Gives the `answers` in turn, then 200. One is `(status, headers, body)` or a function."""

    def __init__(self, tls=None):
        self.received, self.answers = [], []
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self.server.receiver = self
        if tls:
            self.server.socket = tls.wrap_socket(self.server.socket, server_side=True)
        self.port = self.server.server_port
        self.url = f"http://127.0.0.1:{self.port}/hook"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        receiver = self.server.receiver
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        receiver.received.append(Received(self.path, dict(self.headers), body))
        answer = receiver.answers.pop(0) if receiver.answers else (200, {}, b"")
        if callable(answer):
            answer(self.wfile)
            return
        status, headers, body = answer
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_POST

    def log_message(self, *_):
        pass


def deliver_now():
    """Skip the wait before each pending delivery's next attempt, and make it."""
    past = timezone.now() - timedelta(seconds=1)
    Delivery.objects.update(due_at=past, holds_until=None)
    Job.objects.filter(kind="deliver").update(run_after=past)
    drain()
