"""Starting, workers, stopping, metrics and the access log."""

import os
import re
import signal
import socket
import subprocess

import pytest

from support import BUILD, assert_no_sanitizer_report, wait_until
from wire import assert_refused, echoed_body, get, letters, metric, request

pytestmark = pytest.mark.no_database


def failure(*args):
    result = subprocess.run([BUILD.binary("sample-server"), *map(str, args)], text=True,
                            capture_output=True, timeout=30)
    assert_no_sanitizer_report(result.stderr)
    assert result.returncode == 1 and result.stderr.count("\n") == 1, result
    return result.stderr


@pytest.mark.parametrize("args, words", [
    (["--listen", "8080"], "expected HOST:PORT"),
    (["--listen", ":0"], "expected HOST:PORT"),
    (["--listen", "127.0.0.1:65536"], "expected HOST:PORT"),
    (["--listen", "::1:0"], "expected HOST:PORT"),
    (["--listen", "two\nlines"], "two?lines"),
    (["--workers", 0], "from 1 to 256"),
    (["--limits", "idle=1"], 'no limit named "idle"'),
    (["--limits", "idle_ms=1,head_ms=-1"], "head_ms must be"),
    (["--limits", "head_bytes=32769"], "from 64 to 32768"),
    (["--limits", "idle_ms"], "idle_ms must be"),
    (["--access-log", "/dev/null/log"], "access log /dev/null/log: not a directory"),
    (["--workers", 3, "--broken-worker", 0], "worker 0 could not start"),
    (["--workers", 3, "--broken-worker", 2], "worker 2 could not start"),
])
def test_start_up_error_is_one_line(args, words):
    assert words in failure(*args)


@pytest.mark.parametrize("first", [1, 3])
def test_second_server_cannot_take_the_port(start_sample, first):
    server = start_sample("--workers", first)
    for second in (1, 3):
        assert "address already in use" in failure("--listen", f"127.0.0.1:{server.port}",
                                                   "--workers", second)


def test_restart_on_the_same_port(start_sample):
    server = start_sample("--workers", 2)
    assert server.raw().send(get("/hello", "Connection: close\r\n")).rest().endswith(b"hello")
    server.stop()
    again = start_sample("--workers", 2, "--listen", f"localhost:{server.port}")
    assert again.url == server.url


def test_every_worker_serves_and_all_are_counted(start_sample):
    server = start_sample("--workers", 3)
    answers = {server.raw().send(get("/where")).reply().text for _ in range(80)}
    assert answers == {"0 IPv4", "1 IPv4", "2 IPv4"}
    assert metric(server, 'http_requests_total{status="2xx"}') == 80


def test_ipv6(start_sample):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("no IPv6 loopback")
    server = start_sample("--listen", "[::1]:0")
    assert server.url.startswith("http://[::1]:")
    assert server.raw().send(get("/where")).reply().text.endswith("IPv6")
    mapped = start_sample("--listen", "[::ffff:127.0.0.1]:0")
    assert mapped.raw().send(get("/where")).reply().text.endswith("IPv4")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_stop_answers_what_the_application_holds(start_sample, number):
    server = start_sample("--workers", 2, "--limits", "shutdown_ms=60000")
    idle, partial, reading = server.raw(), server.raw(), server.raw()
    deferred = [server.raw() for _ in range(8)]
    for connection in deferred:
        held = request("POST", "/defer?after-stop&ms=50", body="kept")
        connection.send(get() + held + get() * 500)
    partial.send(get() + get()[:9])
    reading.send(get("/big?size=9000000")).reply(head=True)
    assert all(each.reply().status == 200 for each in [idle.send(get()), partial, *deferred])

    server.process.send_signal(number)
    assert idle.rest() == b""
    server.process.send_signal(number)
    assert assert_refused(partial, 503).code == "shutting_down"
    assert reading.rest() == letters(9000000)
    for connection in deferred:
        reply = connection.reply()
        assert (echoed_body(reply), reply.headers["Connection"]) == (b"kept", "close")
        assert connection.rest() == b""
        connection.close()
    assert server.process.wait(20) == 0


def test_stop_gives_up_on_a_stalled_reader_but_not_on_a_deferred_request(start_sample):
    server = start_sample("--limits", "shutdown_ms=50")
    stalled, deferred = server.raw(), server.raw()
    stalled.send(get("/big?size=20000000")).reply(head=True)
    deferred.send(get() + get("/defer?after-stop&ms=200")).reply()
    server.stop(hang_up=False)
    assert deferred.reply().status == 200


def test_metrics_count_replies_bytes_and_latency(start_sample):
    server = start_sample("--workers", 1)
    text = get() * 3 + get("/defer?ms=30") + get("/silent") + "bad\r\n"
    received = server.raw().send(text).rest()
    metrics = {name.removeprefix("millennium_http_"): value
               for name, value in server.metrics().items()}
    assert [metrics[f'requests_total{{status="{n}xx"}}'] for n in (2, 3, 4, 5)] == [4, 0, 1, 1]
    assert metrics["sent_bytes_total"] == len(received)
    assert metrics["received_bytes_total"] > len(text)
    buckets = [value for name, value in metrics.items() if "_bucket" in name]
    assert buckets == sorted(buckets)
    assert buckets[-1] == metrics["request_duration_seconds_count"] == 6
    assert metrics['request_duration_seconds_bucket{le="0.025"}'] <= 3
    assert 0.075 < metrics["request_duration_seconds_sum"] < 120


def test_access_log_holds_no_credential_and_follows_rotation(start_sample, tmp_path):
    log = tmp_path / "access.log"
    server = start_sample("--access-log", log)
    secrets = "Authorization: Bearer SECRET\r\nCookie: id=SECRET\r\nReferer: /?SECRET\r\n"
    connection = server.raw().send(request("POST", '/upload/"a\\%0A?SECRET', secrets, "SECRET"))
    connection.reply()
    wait_until(log.read_text)
    old = log.rename(tmp_path / "old.log")
    connection.send(get("/problem/SECRET") + get("http://me:SECRET@test/")).rest()
    server.stop()
    assert re.fullmatch(r'127\.0\.0\.1 - - \[\d\d/\w{3}/\d{4}(:\d\d){3} \+0000\] '
                        r'"POST /upload/%22a%5C%0A HTTP/1\.1" 200 1\n', old.read_text())
    assert re.findall(r'"(.*)" (\d+)', log.read_text()) == [
        ("GET /problem/hidden HTTP/1.1", "409"), ("GET / HTTP/1.1", "400")]
    assert log.stat().st_mode & 0o777 == 0o600


def test_stalled_access_log_costs_lines_and_not_service(start_sample, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    server = start_sample("--access-log", tmp_path / "pipe")
    connection = server.raw()
    for _ in range(50):
        connection.send(get("/hello/" + "a" * 500) * 100)
        assert all(connection.reply().status == 200 for _ in range(100))
    assert metric(server, "access_log_dropped_total") > 0
    server.stop()
    assert os.read(reader, 1 << 20).endswith(b" 200 5\n")
    os.close(reader)
