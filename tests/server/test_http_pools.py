"""A connection's pool is reset, outlives a hang-up, and survives running out of memory."""

import itertools

import pytest

from malloc_shim import MallocShim
from support import BUILD, wait_until
from wire import (chunked, echoed_body, get, live_pools, metric, open_many, request, reset,
                  statuses_until_closed)

pytestmark = pytest.mark.no_database


def held(connection):
    return int(connection.reply().text)


@pytest.mark.parametrize("text, cut", [
    (get("/held"), 10),
    (request("POST", "/held", body="a" * 100), -50),
    (chunked("3\r\nabc\r\n0\r\n\r\n", "/held"), -3),
], ids=["in the head", "in the body", "in the chunks"])
def test_pool_does_not_grow_when_a_partial_request_is_always_left(sample, text, cut):
    connection = sample.raw().send(text[:cut])
    sizes = [held(connection.send(text[cut:] + text[:cut])) for _ in range(300)]
    assert max(sizes[10:]) <= max(sizes[:10]) <= 8192


def test_pool_does_not_grow_when_a_deferred_request_is_always_waiting(sample):
    connection = sample.raw().send(get("/defer") * 600 + get("/held"))
    assert all(connection.reply().status == 200 for _ in range(600))
    assert held(connection) < 65536


def test_pool_shrinks_after_a_large_exchange(sample):
    connection = sample.raw()
    connection.send(get()).reply()  # From here on, the pool also has the head that it rests in.
    before = held(connection.send(get("/held")))
    connection.send(request("POST", "/?" + "a&" * 2000, body="a" * 60000)).reply()
    connection.send(get()).reply()
    assert held(connection.send(get("/held"))) == before


@pytest.mark.parametrize("target", ["/defer?ms=60&times=2", "/defer?ms=100&stream"])
def test_pool_outlives_a_hang_up_while_the_request_is_deferred(start_sample, target):
    server = start_sample()
    for _ in range(20):
        connection = server.raw().send(get() + request("POST", target, body="abc") + get())
        assert connection.reply().status == 200
        reset(connection)
    wait_until(lambda: live_pools(server) == 0)
    assert metric(server, "http_streams") == 0


def test_hang_up_in_the_middle_of_a_reply(start_sample):
    server = start_sample()
    connection = server.raw().send(get("/big?size=20000000") * 2)
    connection.reply(head=True)
    reset(connection)
    wait_until(lambda: live_pools(server) == 0)


@pytest.mark.slow
def test_idle_connection_costs_about_half_a_kibibyte(start_sample, many_descriptors):
    server = start_sample()
    server.metrics()
    before = server.resident_bytes()
    sockets = open_many(server, 10000, get("/big?size=5018", "A: b\r\n" * 10), b"xyz")
    assert (server.resident_bytes() - before) / len(sockets) < (600 if BUILD.malloc else 520)
    wait_until(lambda: metric(server, "pool_bytes") > len(sockets))
    for sock in sockets:
        sock.close()


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 1000])
@pytest.mark.parametrize("text", [
    get("/a/b?c=d&tag=e", "Cookie: id=" + "x" * 9000 + "\r\n") * 2,
    chunked("2000\r\n" + "a" * 0x2000 + "\r\n0\r\n\r\n", "/defer") + get("/big?size=900000"),
    get("/header?name=A&value=" + "b" * 5000) + get("/big?size=5000"),
], ids=["read", "deferred", "header"])
def test_memory_runs_out_at_each_point(start_sample, tmp_path, text, count):
    shim = MallocShim(tmp_path)
    server = start_sample("--workers", 1, env=shim.environment())
    bystander = server.raw()
    assert bystander.send(get()).reply().status == 200
    outcomes = []
    for after in itertools.count():
        assert bystander.send(get("/cold")).reply().status == 200
        with shim.failing(after, count) as failure:
            outcomes.append(statuses_until_closed(server, text))
        assert outcomes[-1] in ([], [503], [200], [200, 503], [200, 200], [200, 200, 503])
        assert echoed_body(bystander.send(request("POST", "/", body="ok")).reply()) == b"ok"
        if not failure.happened:
            break
    assert outcomes[-1] == [200, 200] and [503] in outcomes
