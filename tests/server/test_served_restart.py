"""A socket that the service manager holds, and signals that must not end the server."""

import concurrent.futures
import signal
import socket
import sys
import threading

import pytest

from support import Client, wait_until
from wire import get

pytestmark = pytest.mark.sqlite_only

# Does what systemd does between fork and exec.
MANAGER = """import os, sys
os.dup2(int(sys.argv[1]), 3)
os.execve(sys.argv[3], sys.argv[3:],
          dict(os.environ, LISTEN_PID=str(os.getpid()), LISTEN_FDS=sys.argv[2]))"""


def serve_on(term, listener, *args, count=1):
    return term.serve("--limits", "handover_ms=20000,shutdown_ms=20000", *args,
                      prefix=[sys.executable, "-c", MANAGER, listener.fileno(), count],
                      pass_fds=[listener.fileno()])


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as held:
        yield held


def test_restarts_refuse_nobody(term, listener):
    done = threading.Event()
    counts = [0, 0]

    def ask(reconnect):
        client = Client(*listener.getsockname())
        while not done.wait(0.001):
            client.get("/sections").ok()
            counts[reconnect] += 1
            if reconnect:
                client.close()
        client.close()

    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        clients = [pool.submit(ask, reconnect) for reconnect in (0, 1)]
        try:
            for turn in range(3):
                server = serve_on(term, listener, "--workers", 2)
                assert server.port == listener.getsockname()[1]
                before = list(counts)
                wait_until(lambda: any(client.done() for client in clients)
                           or all(now > then + 5 for now, then in zip(counts, before)))
                if turn < 2:
                    server.stop()
        finally:
            done.set()
    for client in clients:
        client.result()


def test_a_request_on_its_way_at_a_stop_is_answered(term, listener):
    server = serve_on(term, listener, "--workers", 1)
    stream = server.raw().send(get("/api/v1/live"))
    assert stream.reply().status == 200
    connection = server.raw().send(get("/healthz"))
    assert connection.reply().status == 200
    server.process.terminate()
    stream.rest()
    reply = connection.send(get("/healthz")).reply()
    assert (reply.status, reply.headers["Connection"]) == (200, "close")


def test_what_cannot_be_served_is_refused_by_name(term, listener):
    with pytest.raises(AssertionError, match="exited with 2.*2 sockets"):
        serve_on(term, listener, count=2)
    with socket.socket() as unbound, pytest.raises(AssertionError, match="not a listening TCP"):
        serve_on(term, unbound)


def test_sockets_meant_for_another_process_are_left_alone(term):
    term.serve(env={"LISTEN_PID": 1, "LISTEN_FDS": 1}).client.get("/healthz").ok()


def test_a_hang_up_changes_nothing(term):
    server = term.serve()
    server.process.send_signal(signal.SIGHUP)
    server.admin.post("/admin/open").ok()
    server.stop()
