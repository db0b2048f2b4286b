"""The server of `report --watch`. It serves the page and the build's status, both from memory."""

from __future__ import annotations

import json
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from sys import exc_info, platform
from threading import Thread
from typing import Any

from lexgen.diagnostics import Diagnostic, fail
from lexgen.diagnostics.render import printable, render
from lexgen.resources import templates

_LOOPBACK = "127.0.0.1"


def new_version() -> str:
    """Random, so that a page which is left open also notices a new server."""
    return secrets.token_hex(8)


class PageServer(ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = platform != "win32"  # There it would let two servers share a port.

    def __init__(self, name: str, port: int) -> None:
        super().__init__((_LOOPBACK, port), _Handler)
        port = self.server_address[1]
        self.url = f"http://{_LOOPBACK}:{port}/"
        ports = [f":{port}", ""] if port == 80 else [f":{port}"]
        self.hosts = {host + each for host in (_LOOPBACK, "localhost") for each in ports}
        self._version = new_version()
        frame = templates().get_template("pages/frame.html.jinja")
        self._page = frame.render(name=printable(name), sample=None, version=self._version)
        self.publish([])

    def publish(self, messages: Iterable[Diagnostic], page: str = "", version: str = "") -> None:
        """Without a new page, the last one stays, under the new messages."""
        if page:
            self._page, self._version = page, version
        shown = [{"severity": each.severity, "text": render(each)} for each in messages]
        is_broken = any(each["severity"] == "error" for each in shown)
        build = {"version": self._version, "messages": shown, "isBroken": is_broken}
        # One assignment, so that another thread never sees a page with another's version.
        self.answers = {
            "/": ("text/html; charset=utf-8", self._page.encode("utf-8", "backslashreplace")),
            "/build": ("application/json", json.dumps(build).encode()),
        }

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(exc_info()[1], OSError):  # A browser may hang up at any time.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: PageServer
    timeout = 10

    def parse_request(self) -> bool:
        """Refuse any other `Host`, since a site can point its own name at the loopback address."""
        if not super().parse_request():
            return False
        hosts = self.headers.get_all("Host", [])
        is_ours = len(hosts) == 1 and hosts[0].strip().lower() in self.server.hosts
        if not is_ours:
            self.send_error(HTTPStatus.FORBIDDEN)
        return is_ours

    def do_GET(self) -> None:
        answer = self.server.answers.get(self.path.partition("?")[0])
        if not answer:
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", answer[0])
        self.send_header("Content-Length", str(len(answer[1])))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(answer[1])

    do_HEAD = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        """The page asks several times a second, which would bury the spec's messages."""


@contextmanager
def serving(name: str, port: int) -> Iterator[PageServer]:
    """A server that answers in the background. Port 0 is any free one."""
    try:
        server = PageServer(name, port)
    except OSError as error:
        raise fail("cannot-serve", "lexgen", port=port, reason=error.strerror) from None
    with server:
        Thread(target=server.serve_forever, args=[0.1], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
