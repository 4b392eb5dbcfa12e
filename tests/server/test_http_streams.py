"""Server-sent events. A broadcast reaches one worker's streams, so these run one worker."""

import pytest

from support import wait_until
from wire import get, letters, live_pools, metric, open_many, read_until, request

pytestmark = pytest.mark.no_database

GREETING = b"event: hello\ndata: \n\n"


@pytest.fixture
def server(start_sample):
    return start_sample("--workers", 1)


def listen(server, target="/stream"):
    connection = server.raw().send(get(target))
    reply = connection.reply()
    assert (reply.status, reply.headers["Content-Type"]) == (200, "text/event-stream")
    assert "Content-Length" not in reply.headers
    assert connection.stream.read(len(GREETING)) == GREETING
    return connection


def broadcast(server, size):
    """Returns how many streams are left."""
    return server.client.get(f"/broadcast?size={size}", api=False).ok()


def event(size):
    return b"data: " + letters(size) + b"\n\n"


def test_broadcast_reaches_its_channel_only(server):
    listeners = [listen(server), listen(server, "/defer?stream")]
    other = listen(server, "/stream?channel=1")
    assert broadcast(server, 3) == 2
    assert broadcast(server, 4) == 2
    server.stop(hang_up=False)
    assert [each.rest() for each in listeners] == [event(3) + event(4)] * 2
    assert other.rest() == b""


def test_head_of_a_stream_is_only_a_head(server):
    connection = server.raw().send(request("HEAD", "/stream"))
    assert connection.reply().status == 200
    assert connection.rest() == b""


def test_quiet_stream_gets_heartbeats_and_no_idle_time_out(start_sample):
    connection = listen(start_sample("--limits", "heartbeat_ms=100,idle_ms=300"))
    assert connection.send(get()).stream.read(15) == b":\n\n" * 5


def test_reader_that_is_briefly_behind_misses_nothing(server):
    connection = listen(server)
    for _ in range(3):
        assert broadcast(server, 5000000) == 1
        assert connection.stream.read(5000008) == event(5000000)


def test_slow_reader_is_dropped_and_the_others_go_on(server):
    slow, fast = listen(server), listen(server)
    for _ in range(100):
        left = broadcast(server, 20000)
        assert fast.stream.read(20008) == event(20000)
    assert left == 1
    assert metric(server, "http_streams_dropped_total") == 1
    received = slow.rest()
    assert received and (event(20000) * 100).startswith(received)


@pytest.mark.slow
def test_five_thousand_streams_are_cheap_and_do_not_grow(server, many_descriptors):
    broadcast(server, 2000)
    empty = server.resident_bytes()
    sockets = open_many(server, 5000, get("/stream"), GREETING)
    opened = server.resident_bytes()
    for _ in range(10):
        assert broadcast(server, 2000) == 5000
    assert (opened - empty) / 5000 < 600
    assert server.resident_bytes() - opened < 256 * 1024
    expected = event(2000) * 10
    for sock in sockets:
        assert read_until(sock, expected) == expected
        sock.close()
    wait_until(lambda: live_pools(server) == 0)
    assert metric(server, "http_streams") == 0
