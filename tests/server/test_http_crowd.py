"""Who gives way at the connection cap and at the budget for unsent replies."""

import os
import select
import signal
import socket

import pytest

from support import wait_until
from wire import assert_refused, echoed_body, get, letters, live_pools, metric, request

pytestmark = pytest.mark.no_database

HOGS = {"streams": get("/stream"), "silent": "", "idle": get(), "unfinished heads": get()[:-2]}


def hold(server, text):
    connection = server.raw().send(text)
    if text.endswith("\r\n\r\n"):
        assert connection.reply().status == 200
    return connection


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("kind", HOGS)
def test_a_newcomer_is_served_whoever_has_taken_every_connection(start_sample, kind, workers):
    server = start_sample("--limits", "connections=8", "--workers", workers)
    hogs = [hold(server, HOGS[kind]) for _ in range(30)]
    for _ in range(10):
        # A worker that is still reading its connections cannot yet offer them to another.
        server.await_threads("S")
        hogs.append(hold(server, get()))
    assert metric(server, "http_connections_shed_total") >= 40 - 8 - 16
    assert "short of room" in server.stderr and "cap of 8" in server.stderr
    assert server.stderr.count("\n") < 10


def test_requests_that_arrive_in_one_turn_each_get_their_own_reply(start_sample):
    """More than a batch of them, among clients that hang up, pipeline, wait or stop halfway."""
    server = start_sample("--workers", 1)
    clients = [hold(server, get()) for _ in range(50)]
    server.freeze()
    try:
        clients += [server.raw() for _ in range(50)]
        asked = [get(f"/big?size={n * 401}") for n in range(100)]
        for n, client in enumerate(clients):
            client.send(["", get("/defer?ms=1"), get(), "", ""][n % 5] + asked[n][:-2]
                        + ("" if n % 5 == 3 else "\r\n"))
        for client in clients[4::5]:
            client.close()
    finally:
        os.kill(server.pid, signal.SIGCONT)
    for n, client in enumerate(clients):
        if n % 5 in (1, 2):
            assert client.reply().status == 200
        if n % 5 == 3:
            client.send("\r\n")
        if n % 5 != 4:
            assert client.reply().body == letters(n * 401)
            client.close()
    wait_until(lambda: live_pools(server) == 0)


def test_streams_go_before_a_request_that_is_under_way(start_sample):
    server = start_sample("--limits", "connections=4", "--workers", 1)
    upload = server.raw().send(
        request("POST", "/echo", "Expect: 100-continue\r\nContent-Length: 2\r\n"))
    assert upload.reply().status == 100
    streams = [hold(server, get("/stream")) for _ in range(10)]
    streams[0].rest()
    assert echoed_body(upload.send("ab").reply()) == b"ab"


def test_a_client_is_refused_only_when_all_are_at_work(start_sample):
    server = start_sample("--limits", "connections=2", "--workers", 1)
    busy = [server.raw().send(get() + get("/defer?ms=1500")) for _ in range(2)]
    assert [connection.reply().status for connection in busy] == [200, 200]
    reply = assert_refused(server.raw().send(get()), 503)
    assert (reply.code, reply.headers["Retry-After"]) == ("too_many_connections", "1")
    assert [connection.reply().status for connection in busy] == [200, 200]
    assert "1 refused" in server.stderr


def slow_reader(server, target):
    connection = server.raw()
    connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
    connection.send(get(target))
    assert select.select([connection.socket], [], [], 20)[0]
    return connection


def test_unsent_replies_keep_within_their_budget(start_sample):
    budget = 16 << 20
    server = start_sample("--limits", f"unsent_bytes={budget}", "--workers", 1)
    readers = [slow_reader(server, "/big?size=2000000") for _ in range(24)]
    assert 0 < metric(server, "http_unsent_bytes") <= budget
    assert metric(server, "http_replies_dropped_total") >= 24 - 8
    assert "1 slow readers dropped" in server.stderr
    assert readers[-1].reply().body == letters(2000000)
    assert server.raw().send(get(f"/big?size={2 * budget}")).reply().body == letters(2 * budget)
    for reader in readers:
        reader.close()
    wait_until(lambda: metric(server, "http_unsent_bytes") == 0)


@pytest.mark.parametrize("size", [0, 5, 128 << 10, 3_000_001])
def test_a_file_is_sent_in_parts_and_in_its_turn(start_sample, tmp_path, size):
    server = start_sample("--workers", 1)
    (tmp_path / "f").write_bytes(letters(size))
    target = "/file?name=f"
    connection = slow_reader(server, target).send(request("HEAD", target) + get(target) + get())
    # A part is 128 KiB, and a file of one part may have its successor queued behind it.
    assert metric(server, "http_unsent_bytes") < 300_000
    assert connection.reply().body == letters(size)
    assert connection.reply(head=True).headers["Content-Length"] == str(size)
    assert [connection.reply().body for _ in range(2)] == [letters(size), b"hello"]
    connection.close()
    slow_reader(server, target).close()
    wait_until(lambda: live_pools(server) == 0)
    assert str(tmp_path / "f") not in server.open_files()
