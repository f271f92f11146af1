"""A site on loopback with pages, a search in SearXNG's manner, and any answer that a test sets."""

import json
import re
import threading
import time
from dataclasses import dataclass
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

HTML = {"Content-Type": "text/html; charset=utf-8"}


def as_page(text, title="An article", head=""):
    paragraphs = "".join(f"<p>{escape(line)}</p>" for line in text.splitlines())
    return (
        f'<!doctype html><html><head><meta charset="utf-8"><title>{escape(title)}</title>{head}'
        '</head><body><nav><a href="/">Home</a> <a href="/news">Latest news</a></nav>'
        f"<main><article>{paragraphs}</article></main><footer>All rights reserved.</footer>"
        "</body></html>"
    )


def as_json(answer, status=200):
    return status, {"Content-Type": "application/json"}, json.dumps(answer)


@dataclass
class Asked:
    path: str
    query: dict
    headers: dict
    at: float


class SmallWeb(ThreadingHTTPServer):
    """`answers` are by path: `(status, headers, body)`, or a function from `Asked` to that."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.texts, self.answers = [], {}, {"/search": self.search}

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def publish(self, path, text, searchable=True, **page):
        self.answers[path] = (200, HTML, as_page(text, **page))
        if searchable:
            self.texts[path] = text
        return self.url + path

    def best(self, words):
        """Paths and snippets, by how many of the words the best stretch of each text has."""
        wanted, found = set(words.split()), []
        for path, text in self.texts.items():
            tokens = re.findall(r"\w+", text.lower())
            stretches = (tokens[n : n + 30] for n in range(0, len(tokens), 5))
            stretch = max(stretches, key=lambda stretch: len(wanted.intersection(stretch)))
            found.append((len(wanted.intersection(stretch)), path, " ".join(stretch)))
        return [(path, snippet) for count, path, snippet in sorted(found, reverse=True) if count]

    def search(self, asked):
        hits = self.best(asked.query["q"])
        return as_json({"results": [{"url": self.url + p, "content": s} for p, s in hits]})

    @property
    def paths(self):
        return [asked.path for asked in self.asked]

    @property
    def queries(self):
        return [asked.query["q"] for asked in self.asked if asked.path == "/search"]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        # A proxy is asked for a whole address, which then stands for the path.
        path, query = self.path.partition("?")[0], urlsplit(self.path).query
        asked = Asked(path, dict(parse_qsl(query)), dict(self.headers), time.monotonic())
        self.server.asked.append(asked)
        answer = self.server.answers.get(path, (404, {}, ""))
        status, headers, body = answer(asked) if callable(answer) else answer
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_CONNECT = do_GET

    def log_message(self, *_):
        pass
