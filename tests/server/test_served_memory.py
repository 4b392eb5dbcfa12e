"""The memory of the real server: flat, free of malloc when warm, and safe when it runs out."""

import itertools
import socket

import pytest

from malloc_shim import MallocShim
from support import BUILD, wait_until
from traffic import PAGE, SEARCH, SECTION, change, fill, sign_in
from wire import get, live_pools, metric, reset, statuses_until_closed

pytestmark = pytest.mark.sqlite_only

# Less than one byte for each request, or four for each connection.
FLAT = 64 * 1024


@pytest.fixture
def school(term):
    return fill(term)


def pipeline(connection, text, batches, depth):
    """Replies to one request are all as long as the first, so they need no parsing."""
    connection.send(text)
    head = b"".join(iter(connection.stream.readline, b"\r\n")).lower()
    length = int(head.split(b"content-length: ")[1].split()[0])
    connection.stream.read(length)
    for _ in range(batches):
        replies = connection.send(text * depth).stream.read((len(head) + 2 + length) * depth)
        assert replies.count(b"HTTP/1.1 200 OK\r\n") == depth


@pytest.mark.slow
def test_hundred_thousand_requests_on_one_connection(school):
    server = school.serve()
    connection = server.raw()
    pipeline(connection, SECTION, 100, 50)
    before = server.resident_bytes()
    pipeline(connection, SECTION, 10000, 1)
    pipeline(connection, SECTION, 1800, 50)
    assert server.resident_bytes() - before < FLAT
    assert metric(server, 'http_requests_total{status="2xx"}') > 105000
    assert metric(server, "pools_created_total") == 2


@pytest.mark.slow
def test_twenty_thousand_short_connections(school):
    server = school.serve()
    text = get("/api/v1/sections/S1", "Connection: close\r\n").encode()

    def visit(times):
        for _ in range(times):
            with socket.socket() as sock:
                sock.connect((server.host, server.port))
                sock.sendall(text)
                assert sock.recv(4096, socket.MSG_WAITALL).startswith(b"HTTP/1.1 200 ")

    visit(1000)
    before = server.resident_bytes()
    visit(20000)
    # A turn of the loop may take a batch of connections before it frees any.
    assert server.resident_bytes() - before < FLAT + 32 * 5 * 1024
    wait_until(lambda: live_pools(server) == 0)
    assert metric(server, "pools_destroyed_total") == 21000


def test_hang_up_while_a_change_is_being_committed(school):
    server = school.serve()
    token = server.token("s1")
    for turn in range(150):
        connection = server.raw().send(change(token, add=["S1"]) + change(token, drop=["S1"]))
        if turn % 3 == 0:
            connection.reply()
        (reset if turn % 2 else type(connection).close)(connection)
    wait_until(lambda: live_pools(server) == 0)
    assert server.raw().send(change(token, add=["S1"])).reply().json["enrolled"] == ["S1"]
    server.stop()
    school.run("verify")


@pytest.mark.slow
@pytest.mark.parametrize("text", [SECTION, PAGE, SEARCH], ids=["section", "page", "search"])
def test_warm_catalog_read_never_calls_malloc(school, tmp_path, text):
    shim = MallocShim(tmp_path)
    server = school.serve("--workers", 1, env=shim.environment())
    connection = server.raw()

    def calls_for_reads():
        """The only worker is the main thread. The decider allocates whenever it polls."""
        before = shim.main_calls
        pipeline(connection, text, 50, 1)
        pipeline(connection, text, 3, 16)
        assert statuses_until_closed(server, text) == [200]
        return shim.main_calls - before

    assert calls_for_reads() > 0
    warm = calls_for_reads()
    assert warm > 100 if BUILD.malloc else warm == 0


def serve_short_of_memory(school, directory, kind, count):
    """Fails `count` allocations at each point of a request. Returns how many outlive the server."""
    shim = MallocShim(directory)
    server = school.serve("--workers", 1, env=shim.environment())
    token = server.token("s1")
    student = server.connect(token)
    holders, spare = [], 0 if BUILD.malloc else 4
    for after in itertools.count():
        # These keep the memory that was cached, so that the pool build has to ask for more.
        holders += [server.raw().send(SECTION[:9] + "a" * 3000) for _ in range(spare)]
        assert student.change(drop=["S1"]).ok()["enrolled"] == []
        text = {"read": PAGE, "sign-in": sign_in(school, "s2"),
                "write": change(token, add=["S1"])}[kind]
        with shim.failing(after, count) as failure:
            statuses = statuses_until_closed(server, text)
        # Without a buffer to read into, the end of the input cannot be told from another request.
        assert statuses in ([200], [503], [], [200, 503])
        if kind == "write" and 200 in statuses:
            assert student.me()["enrolled"] == ["S1"]
        if not failure.happened:
            break
    assert statuses == [200] and after > 0
    for holder in holders:
        holder.close()
    wait_until(lambda: live_pools(server) == 1)
    server.stop()
    return shim.live


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["read", "sign-in", "write"])
def test_allocation_fails_at_each_point_of_a_request(school, tmp_path, kind):
    undisturbed = serve_short_of_memory(school, tmp_path, kind, 0)
    assert serve_short_of_memory(school, tmp_path, kind, 1) == undisturbed
    assert serve_short_of_memory(school, tmp_path, kind, 10 ** 6) == undisturbed
    school.run("verify")
