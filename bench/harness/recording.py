"""What Chromium sends while a student visits a release's own page."""

import contextlib
import http.client
import io
import select
import socket
import socketserver
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .machine import Failure
from .school import School, Section
from .servers import Server

QUIET_SECONDS = 0.4
TYPE = """const box = document.querySelector("#catalog [name=q]");
box.value = arguments[0];
box.dispatchEvent(new Event("input"));"""


@dataclass(frozen=True)
class Request:
    link: int  # Which connection, counted from the visit's first.
    method: str
    path: str
    headers: dict[str, str]
    body: str


class _Tap(socketserver.BaseRequestHandler):
    """Passes one connection on. A stream is cut after its greeting, so that visits are alike."""

    server: "_Relay"

    def handle(self) -> None:
        self._unread = b""
        self._link = -1
        with (socket.create_connection(("127.0.0.1", self.server.upstream)) as upstream,
              contextlib.suppress(ConnectionError)):
            heard = [self.request, upstream]
            while not self.server.done.is_set():
                for source in select.select(heard, [], [], 0.05)[0]:
                    if not (piece := source.recv(65536)):
                        return
                    self.server.last_busy = time.monotonic()
                    if source is self.request:
                        self._note(piece)
                    elif b"text/event-stream" in piece:
                        heard.remove(upstream)
                    (upstream if source is self.request else self.request).sendall(piece)

    def _note(self, piece: bytes) -> None:
        self._unread += piece
        head, blank_line, body = self._unread.partition(b"\r\n\r\n")
        line, _, fields = head.partition(b"\r\n")
        headers = dict(http.client.parse_headers(io.BytesIO(fields)))
        if blank_line and len(body) == int(headers.pop("Content-Length", 0)):
            self._unread = b""
            method, path, _ = line.decode().split()
            with self.server.lock:
                if self._link < 0:
                    self._link = len({request.link for request in self.server.requests})
                self.server.requests.append(
                    Request(self._link, method, path, headers, body.decode()))


class _Relay(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    request_queue_size = 64

    def __init__(self, port: int, upstream: int) -> None:
        super().__init__(("127.0.0.1", port), _Tap)
        self.upstream = upstream
        self.requests: list[Request] = []
        self.last_busy = 0.0
        self.lock = threading.Lock()
        self.done = threading.Event()

    def settle(self) -> None:
        self.last_busy = time.monotonic()
        while time.monotonic() - self.last_busy < QUIET_SECONDS:
            time.sleep(0.02)


@contextlib.contextmanager
def _relay(port: int, server: Server) -> Iterator[_Relay]:
    with _Relay(port, server.port) as relay:
        threading.Thread(target=relay.serve_forever, args=(0.02,)).start()
        try:
            yield relay
        finally:
            relay.done.set()
            relay.shutdown()


def searches(cart: list[Section]) -> list[str]:
    """A student looks for one section by its course, one by its title and one by its teacher."""
    return [cart[0].course, cart[1].title, cart[2].instructor]


def _fill_cart(page: Any, relay: _Relay, cart: list[Section]) -> None:
    for text, section in zip(searches(cart), cart):
        page.run(TYPE, text)
        relay.settle()
        # Release 1 lists sections, and so has no course to open.
        if page.texts("[data-course]"):
            page.show(section.course)
        page.press(f"Add {section.id}", "#catalog")
        relay.settle()


def _visit(page: Any, relay: _Relay, school: School, student: str, cart: list[Section],
           staff: Server | None) -> None:
    """With `staff`, the cart's last section fills between its check and the enrolment."""
    page.open(f"http://127.0.0.1:{relay.server_address[1]}/").see("Seats are live")
    relay.settle()
    page.press("Sign in")
    page.fill("Student ID", student)
    page.fill("Access code", school.codes[student])
    page.confirm("Sign in")
    relay.settle()
    _fill_cart(page, relay, cart)
    if staff:
        with contextlib.closing(staff.connect()) as to:
            to.api("PATCH", f"/admin/sections/{cart[-1].id}", {"capacity": 1}, school.registrar)
    page.press("Enrol in 3 courses")
    if staff:
        relay.settle()
        page.press("Enrol in the other 2 courses only")
    page.see("Enrolled in")
    relay.settle()
    page.run("sessionStorage.clear()")
    page.driver.get("about:blank")
    page.devtools("Network.clearBrowserCookies")


def record(server: Server, school: School, cart: list[Section]) -> list[list[Request]]:
    """The visits of the school's first two students, which change the term.

    The first has an empty cache, and is accepted. The second has what the first left in the cache,
    and is refused once.
    """
    from web.chromium import Page, start_chromium  # type: ignore[import]

    visits = []
    port = 0
    with tempfile.TemporaryDirectory() as downloads, start_chromium() as driver:
        page = Page(driver, Path(downloads))
        for student, staff in zip(school.students, (None, server)):
            with _relay(port, server) as relay:
                port = relay.server_address[1]
                try:
                    _visit(page, relay, school, student, cart, staff)
                except AssertionError as error:
                    raise Failure(f"the page did not let a student enrol: {error}") from error
            visits.append(relay.requests)
    return visits
