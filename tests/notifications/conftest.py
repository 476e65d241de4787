import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from apps.engine.messages import verbatim
from apps.notifications.services import notify


@pytest.fixture
def tell(site):
    """`tell(people…)` notifies them in the site's project."""

    def send(*people, kind="cure-complete", title="Cured: A01", **more):
        facts = {"project": site.project, "body": verbatim("Tests may begin."), "path": site.url("sheets/1/")} | more
        return notify(recipients=people, kind=kind, title=verbatim(title), **facts)

    return send


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append(SimpleNamespace(path=self.path, headers=self.headers, body=body))
        answer = self.server.answers.pop(0) if self.server.answers else (201, {})
        if callable(answer):
            answer(self.wfile)
            return
        self.send_response(answer[0])
        for name, value in {"Content-Length": "0", **answer[1]}.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_):
        """Keep quiet."""


@pytest.fixture
def receiver(monkeypatch):
    """An HTTP server that keeps what it `received`, and gives its `answers` in turn, then 201."""
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.received, server.answers, server.url = [], [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
