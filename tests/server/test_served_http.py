"""The main points of HTTP again, against the real server and its routes."""

import concurrent.futures
import contextlib
import signal

import pytest

from malformed import MALFORMED
from support import wait_until
from traffic import SECTION, bearer, change, fill, sign_in
from wire import assert_refused, chunked, get, metric, request, send_split

pytestmark = pytest.mark.sqlite_only


@pytest.fixture(scope="module")
def server(make_module_term):
    return fill(make_module_term(), 4).serve()


def test_malformed_requests_are_refused(server):
    for text, status in MALFORMED.values():
        assert_refused(server.raw().send(text), status)


def test_pipelined_reads_wait_for_the_commit_before_them(server):
    token = server.token("s1")
    me = get("/api/v1/me", bearer(token))
    text = me + change(token, add=["S2"]) + me + change(token, drop=["S2"]) + me
    for cuts in ([], range(1, len(text), 7)):
        connection = send_split(server.raw(), text, cuts)
        connection.half_close()
        assert [connection.reply().json["enrolled"] for _ in range(5)] == [
            [], ["S2"], ["S2"], [], []]
        assert connection.rest() == b""


def test_head_options_allow_and_absolute_form(server):
    connection = server.raw().send(
        request("HEAD", "/api/v1/sections/S1") + request("HEAD", "/api/v1/sections/none")
        + request("OPTIONS", "*") + request("DELETE", "/api/v1/sections")
        + f"GET http://test/api/v1/sections/%531 HTTP/1.0\r\nCookie: a={'b' * 8192}\r\n\r\n")
    head = connection.reply(head=True)
    assert connection.reply(head=True).status == 404
    assert connection.reply().status == 200
    assert connection.reply().headers["Allow"] == "GET, HEAD"
    reply = connection.reply()
    assert reply.json["id"] == "S1" and int(head.headers["Content-Length"]) == len(reply.body)
    assert connection.rest() == b""


def test_chunked_sign_in_with_continue_and_an_upgrade_offer(server):
    body = sign_in(server.term, "s2").split("\r\n\r\n")[1]
    connection = server.raw().send(chunked("", "/api/v1/login", (
        "Content-Type: application/json\r\nExpect: 100-continue\r\n"
        "Connection: Upgrade\r\nUpgrade: h2c\r\n")))
    assert connection.reply().status == 100
    connection.send("".join(f"1\r\n{byte}\r\n" for byte in body) + "0\r\n\r\n" + SECTION)
    assert connection.reply().json["token"]
    assert connection.reply().status == 200


def test_only_a_registrar_may_send_a_large_body(server):
    def offer(headers):
        return server.raw().send(request("POST", "/api/v1/admin/import/sections", (
            f"{headers}Expect: 100-continue\r\nContent-Length: 5000000\r\n")))

    student = bearer(server.token("s3"))
    for headers, status in (("", 401), (bearer("wrong"), 401), (student, 403)):
        connection = offer(headers)
        assert (connection.reply().status, connection.rest()) == (status, b"")
    chunk = "10001\r\n"
    assert server.raw().send(chunked(chunk, "/api/v1/admin/import/sections")).reply().status == 401
    refusal = assert_refused(server.raw().send(chunked(chunk, "/api/v1/me/changes", student)), 413)
    assert "65536 bytes" in refusal.json["detail"]
    assert offer(bearer(server.term.token)).reply().status == 100


def test_access_log_holds_no_code_or_token(term):
    server = fill(term).serve("--access-log", "-")
    student = server.login("s1")
    student.change(add=["S1"]).ok()
    student.get(f"/me?token={student.token}").ok()
    server.stop()
    assert '"POST /api/v1/me/changes HTTP/1.1" 200' in server.stderr
    assert student.token not in server.stderr and term.codes["s1"] not in server.stderr


def test_stop_under_load_answers_exactly_the_changes_that_it_stored(term):
    students = [f"s{number}" for number in range(1, 17)]
    server = fill(term, students).serve("--workers", 2)
    tokens = [server.token(student) for student in students]

    def swap_until_closed(token):
        """Always has changes in flight. Returns the sections of the last acknowledgement."""
        texts = [change(token, add=[f"S{n % 60 + 1}"], drop=[f"S{(n - 1) % 60 + 1}"])
                 for n in range(60)]
        enrolled = []
        with server.raw() as connection, contextlib.suppress(ConnectionError):
            connection.send(texts[0])
            for turn in range(1, 10 ** 5):
                with contextlib.suppress(ConnectionError):
                    connection.send(texts[turn % 60])
                if not connection.stream.peek(1) or (reply := connection.reply()).status == 503:
                    break
                enrolled = reply.ok()["enrolled"]
        return enrolled

    with concurrent.futures.ThreadPoolExecutor(len(tokens)) as pool:
        results = pool.map(swap_until_closed, tokens)
        wait_until(lambda: metric(server, 'http_requests_total{status="2xx"}') > 500)
        server.stop(signal.SIGTERM, hang_up=False)
    told = {(student, section) for student, sections in zip(students, results)
            for section in sections}
    assert told and told == {(row["student"], row["section"]) for row in term.export("enrollments")}
