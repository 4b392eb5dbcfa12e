"""Sizes, time-outs and the connection cap. Clocks are shortened, and only outcomes are asserted."""

import resource
import select
import socket
import time

import pytest

from support import wait_until
from wire import (assert_refused, chunked, echoed_body, get, letters, live_pools, metric, request,
                  send_split)

pytestmark = pytest.mark.no_database

SIGNED_IN = "Authorization: yes\r\n"


def with_head(size):
    return get("/hello", "A: " + "a" * (size - len(get()) - 5) + "\r\n")


def with_chunks(size):
    return chunked(f"1\r\na\r\n{size - 1:x}\r\n{'b' * (size - 1)}\r\n0\r\n\r\n")


LIMITS = {
    "target": (lambda size: get("/" + "a" * (size - 1)), 8192, 414),
    "head": (with_head, 32768, 431),
    "header count": (lambda count: get("/hello", "A: b\r\n" * (count - 1)), 100, 431),
    "body": (lambda size: request("POST", "/", body="a" * size), 65536, 413),
    "chunked body": (with_chunks, 65536, 413),
    "trailers": (lambda size: chunked(f"0\r\nA: {'a' * (size - 7)}\r\n\r\n"), 32768, 431),
    "trailer count": (lambda count: chunked("0\r\n" + "A: b\r\n" * count + "\r\n"), 100, 431),
}


@pytest.mark.parametrize("piece", [1 << 20, 4093, 611])
@pytest.mark.parametrize("name", LIMITS)
def test_limit_is_exact_however_the_bytes_are_split(sample, name, piece):
    make, limit, status = LIMITS[name]
    text = get() + make(limit) + make(limit + 1)
    connection = send_split(sample.raw(), text, range(piece, len(text), piece))
    assert [connection.reply().status for _ in range(2)] == [200, 200]
    assert_refused(connection, status)


def test_endless_target_is_refused_before_it_ends(sample):
    assert_refused(sample.raw().send("GET /" + "a" * 9000), 414)


def test_large_body_is_decided_before_it_is_sent(sample):
    size = 8 << 20
    expect = f"Expect: 100-continue\r\nContent-Length: {size}\r\n"
    assert_refused(sample.raw().send(request("POST", "/upload", expect)), 413)
    connection = sample.raw().send(request("POST", "/upload", SIGNED_IN + expect))
    assert connection.reply().status == 100
    assert connection.send("a" * size).reply().text == str(size)
    connection.send(chunked(f"10000\r\n{'a' * 65536}\r\n" * 9 + "0\r\n\r\n", "/upload", SIGNED_IN))
    assert connection.reply().text == str(9 * 65536)
    connection.send(request("POST", "/upload", f"{SIGNED_IN}Content-Length: {(64 << 20) + 1}\r\n"))
    assert f" {64 << 20} bytes" in assert_refused(connection, 413).json["detail"]


@pytest.mark.parametrize("blanks", ["\t", " \t ", "\t\t"])
def test_tabs_may_surround_the_values_that_frame_a_body(sample, blanks):
    connection = sample.raw().send(
        request("POST", "/echo", f"Content-Length:{blanks}2{blanks}\r\n") + "ab"
        + request("POST", "/echo", f"Transfer-Encoding:{blanks}chunked{blanks}\r\n")
        + "2\r\ncd\r\n0\r\n\r\n")
    assert [echoed_body(connection.reply()) for _ in range(2)] == [b"ab", b"cd"]
    assert_refused(connection.send(request("POST", "/echo", "Content-Length: 1\t2\r\n")), 400)


def test_refusal_reaches_a_client_that_sends_its_whole_body_first(sample):
    assert_refused(sample.raw().send(request("POST", "/", body="a" * (16 << 20))), 413)


def test_client_that_does_not_read_is_not_read_from(start_sample):
    server = start_sample()
    connection = server.raw().send(get("/big?size=100000") * 1000)
    counts = [0]

    def settled():
        time.sleep(0.05)
        counts.append(metric(server, 'http_requests_total{status="2xx"}'))
        return counts[-1] == counts[-2] + 1

    wait_until(settled)
    assert counts[-1] - len(counts) < 200
    expected = letters(100000)
    assert all(connection.reply().body == expected for _ in range(1000))


def test_idle_connection_is_closed_without_a_word(start_sample):
    server = start_sample("--limits", "idle_ms=300")
    silent, used = server.raw(), server.raw().send(get() + "\r\n")
    assert used.reply().status == 200
    assert (silent.rest(), used.rest()) == (b"", b"")


def drip(connection, text):
    """Sends a byte now and then until the server answers, which must be before they run out."""
    for byte in text:
        if select.select([connection.socket], [], [], 0.02)[0]:
            return connection
        connection.send(byte)
    raise AssertionError("the server put up with it")


def test_slow_head_times_out_though_bytes_keep_coming(start_sample):
    server = start_sample("--limits", "head_ms=150")
    assert_refused(drip(server.raw().send(get()[:-2]), "A" * 500), 408)
    assert metric(server, "http_timeouts_total") == 1


def test_slow_body_times_out_though_bytes_keep_coming(start_sample):
    server = start_sample("--limits", "body_ms=150")
    connection = server.raw().send(request("POST", "/", "Content-Length: 9999\r\n"))
    assert_refused(drip(connection, "a" * 500), 408)


@pytest.mark.slow
def test_steady_upload_may_outlast_the_body_time_out(start_sample):
    server = start_sample("--limits", "body_ms=800")
    connection = server.raw().send(
        request("POST", "/upload", f"{SIGNED_IN}Content-Length: {12 * 65536}\r\n"))
    for _ in range(12):
        time.sleep(0.1)
        connection.send("a" * 65536)
    assert connection.reply().status == 200


def test_deferred_request_has_no_time_out(start_sample):
    server = start_sample("--limits", "idle_ms=400,head_ms=400,body_ms=400,write_ms=50")
    connection = server.raw().send(request("POST", "/defer?ms=700", body="a") + get()[:5])
    assert echoed_body(connection.reply()) == b"a"
    assert connection.send(get()[5:]).reply().status == 200


def test_stalled_reader_is_dropped(start_sample):
    server = start_sample("--limits", "write_ms=100")
    connection = server.raw().send(get("/big?size=20000000"))
    wait_until(lambda: metric(server, "http_timeouts_total") == 1)
    wait_until(lambda: live_pools(server) == 0)
    connection.close()


@pytest.mark.slow
def test_steady_reader_may_outlast_the_write_time_out(start_sample):
    server = start_sample("--limits", "write_ms=800")
    connection = server.raw()
    connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
    connection.send(get("/big?size=6500000")).reply(head=True)
    for _ in range(13):
        time.sleep(0.1)
        assert len(connection.stream.read(500000)) == 500000


def test_lingering_ends(start_sample):
    server = start_sample("--limits", "linger_ms=100")
    connection = server.raw().send("nonsense\r\n")
    assert connection.reply().status == 400
    wait_until(lambda: live_pools(server) == 0)


def descriptor_limit(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_clients_wait_while_descriptors_are_out(start_sample):
    server = start_sample("--workers", 1, "--limits", "linger_ms=100")
    assert metric(server, "http_connections") == 1
    usual = resource.prlimit(server.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(server.pid, resource.RLIMIT_NOFILE, (3, usual[1]))
    waiting = server.raw().send(get())
    for _ in range(5):
        assert metric(server, "http_connections") == 1
    resource.prlimit(server.pid, resource.RLIMIT_NOFILE, usual)
    assert waiting.reply().body == b"hello"


def test_flood_beyond_the_descriptor_limit_does_not_stall_the_listener(start_sample):
    server = start_sample("--workers", 1, preexec_fn=descriptor_limit(40, 128))
    assert resource.prlimit(server.pid, resource.RLIMIT_NOFILE) == (128, 128)
    assert metric(server, "http_connections") == 1
    flood = [server.raw() for _ in range(300)]
    assert flood[-1].send(get()).reply().status == 200
    server.client.close()
    assert metric(server, "http_connections") == 128 - 56
    assert metric(server, "http_connections_shed_total") >= 300 - (128 - 56)
    for connection in flood:
        connection.close()
    wait_until(lambda: live_pools(server) == 0)
    assert server.raw().send(get()).reply().status == 200
