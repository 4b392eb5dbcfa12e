"""Other web servers: as peers that give a constant reply, and nginx as the proxy in front."""

import contextlib
import getpass
import os
import shutil
import socket
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from support import tls  # type: ignore[import]

from .machine import Failure
from .servers import Server

_NGINX = """
daemon off;
master_process off;
pid nginx.pid;
events {{ worker_connections {connections}; }}
http {{
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
    uwsgi_temp_path .; scgi_temp_path .;
    {site}
}}
"""

_NGINX_CONSTANT = """
keepalive_requests 1000000000;
server {{
    listen 127.0.0.1:{port} backlog=4096;
    location = {path} {{ default_type application/json; return 200 '{body}'; }}
}}
"""

# Neither of these two can return a constant but through a script, which is slower than a file.
_H2O = """
user: {user}
num-threads: 1
max-connections: {connections}
http1-request-timeout: 120
send-server-name: OFF
file.etag: OFF
listen: {{host: 127.0.0.1, port: {port}}}
hosts: {{default: {{paths: {{"{path}": {{file.file: {home}/reply.json}}}}}}}}
"""

_LIGHTTPD = """
server.bind = "127.0.0.1"
server.port = {port}
server.document-root = "{home}/root"
server.tag = ""
server.listen-backlog = 4096
server.max-fds = {connections}
server.max-keep-alive-requests = 65535
server.max-keep-alive-idle = 120
server.stat-cache-engine = "inotify"
static-file.etags = "disable"
mimetype.assign = ("" => "application/json")
"""

# Each is one process with one thread that serves, and no log.
_COMMANDS = {
    "nginx": ["-p", "{home}", "-c", "{home}/config", "-e", "stderr"],
    "h2o": ["-c", "{home}/config"],
    "lighttpd": ["-D", "-f", "{home}/config"],
}
NAMES = tuple(_COMMANDS)


@contextlib.contextmanager
def _home_and_port() -> Iterator[tuple[Path, int]]:
    with tempfile.TemporaryDirectory() as home, socket.socket() as reservation:
        # Bound and never listening, this keeps the port from anyone but the peer.
        reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        reservation.bind(("127.0.0.1", 0))
        yield Path(home), reservation.getsockname()[1]


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def _run(name: str, home: Path, port: int, config: str, counter: Path | None = None,
         under: Sequence[str] = ()) -> Iterator[Server]:
    (home / "config").write_text(config)
    program = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin") or name
    command = [*under, program, *(word.format(home=home) for word in _COMMANDS[name])]
    with Server(command, [], counter, ours=False) as server:
        while not _is_listening(port):
            if server.process.poll() is not None:
                raise Failure(f"{name} did not start: {server.log()}")
            time.sleep(0.01)
        server.port = port
        yield server


@contextlib.contextmanager
def constant(name: str, path: str, body: str, connections: int, counter: Path | None,
             under: Sequence[str] = ()) -> Iterator[Server]:
    """The peer, answering `path` with `body` as JSON."""
    with _home_and_port() as (home, port):
        # nginx closes idle connections when fewer than a sixteenth of its slots are free.
        values = {"home": home, "port": port, "path": path, "body": body,
                  "user": getpass.getuser(), "connections": 1024 + connections * 9 // 8}
        for file in (home / "reply.json", home / f"root{path}"):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(body)
        config = {"nginx": _NGINX, "h2o": _H2O, "lighttpd": _LIGHTTPD}[name].format(
            site=_NGINX_CONSTANT.format(**values), **values)
        with _run(name, home, port, config, counter, under) as server:
            yield server


@contextlib.contextmanager
def proxy(source: Path, server: Server) -> Iterator[Server]:
    """nginx with TLS, set up by the files that a release ships, but for addresses and backlog."""
    with _home_and_port() as (home, port):
        files = source / "packaging" / "nginx"
        shutil.copytree(files / "snippets", home / "snippets")
        tls.self_signed(home)
        site = (files / "millennium.conf").read_text()
        # Release 1's has no backlog, and would be measured by its dropped connections.
        site = site.replace("ssl http2;", "ssl http2 backlog=4096;")
        for old, new in {"127.0.0.1:8080": f"127.0.0.1:{server.port}",
                         "listen 443": f"listen 127.0.0.1:{port}",
                         "listen 80": f"listen unix:{home}/plain",
                         "tls/millennium": f"{home}/loopback"}.items():
            if old not in site:
                raise Failure(f"the nginx site has no {old!r}")
            site = site.replace(old, new)
        with _run("nginx", home, port, _NGINX.format(connections=16384, site=site)) as nginx:
            yield nginx
