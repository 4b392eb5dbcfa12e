"""What a request means, and what a reply looks like."""

import email.utils
import json
import time

import pytest
from hypothesis import given, settings, strategies as st

from malformed import MALFORMED
from wire import (assert_refused, chunked, echoed, echoed_body, get, letters, request,
                  send_split)

pytestmark = pytest.mark.no_database


def ask(server, text, **options):
    with server.raw() as connection:
        return connection.send(text).reply(**options)


@pytest.mark.parametrize("name", MALFORMED)
def test_malformed_request_is_refused_whole_or_byte_by_byte(sample, name):
    text, status = MALFORMED[name]
    connection = sample.raw().send(get() + text + get())
    assert connection.reply().body == b"hello"
    whole = assert_refused(connection, status)
    connection = send_split(sample.raw(), text, range(1, min(len(text), 90)))
    assert assert_refused(connection, status).body == whole.body


def test_a_line_end_is_judged_alike_at_every_column(sample):
    for width in range(34):
        line = "X:" + "v" * width
        assert ask(sample, get(headers=f"{line}\r\n")).body == b"hello"
        for bare in "\r\n":
            assert_refused(sample.raw().send(get(headers=f"{line}{bare}Y: {'w' * 20}\r\n")), 400)


def test_date_is_the_present(sample):
    before = int(time.time())
    date = ask(sample, get()).headers["Date"]
    moment = email.utils.parsedate_to_datetime(date)
    assert before - 1 <= moment.timestamp() <= time.time()
    assert date == email.utils.format_datetime(moment, usegmt=True)


@pytest.mark.parametrize("target, path, segments, host", [
    ("/", "/", [], "test"),
    ("/a/b%2Fc/%E8%AF%BE+", "/a/b%2Fc/%E8%AF%BE+", ["a", "b/c", "课+"], "test"),
    ("/a//../?q", "/a//../", ["a", "", "..", ""], "test"),
    ("http://other:81/a?q", "/a", ["a"], "other:81"),
    ("HTTPS://[::1]", "/", [], "[::1]"),
    ("http://other?q", "/", [], "other"),
])
def test_target_forms(sample, target, path, segments, host):
    reply = ask(sample, get(target))
    assert echoed(reply, "path") == [path]
    assert echoed(reply, "segment") == segments
    assert echoed(reply, "host") == [host]
    assert echoed(reply, "query") == (["q="] if "?" in target else [])


def test_query_is_decoded_and_keeps_repeats(sample):
    reply = ask(sample, get("/?tag=a+b&&flag&t%61g=%26%3D&x=1=2&=v&"))
    assert echoed(reply, "query") == ["tag=a b", "flag=", "tag=&=", "x=1=2", "=v"]
    assert echoed(reply, "tag") == ["a b", "&="]


def test_header_values_lose_the_blanks_around_them(sample):
    reply = ask(sample, get("/", "A: \t b c \t\r\nEmpty:\r\nBlank: \t \r\nZ:z\r\n"))
    assert echoed(reply, "header") == ["Host=test", "A=b c", "Empty=", "Blank=", "Z=z"]


def test_cookie_is_found_among_eight_kilobytes_of_others(sample):
    others = "; ".join(f"xid{number}={'v' * 90}" for number in range(90))
    reply = ask(sample, get("/", f"Cookie: {others}\r\ncookie: idx=1;id=\"mine\"; id=2\r\n"))
    assert echoed(reply, "cookie") == ["mine"]
    assert echoed(ask(sample, get("/", "Cookie: xid=1; id\r\n")), "cookie") == []


@pytest.mark.parametrize("tags, status", [
    ('"v1"', 304), ('"a", W/"v1"', 304), ("*", 304), ('"v12"', 200), ("v1", 200), ("W/", 200)])
def test_if_none_match(sample, tags, status):
    assert ask(sample, get("/hello", f"If-None-Match: {tags}\r\n")).status == status


@pytest.mark.parametrize("status", [204, 304])
def test_statuses_without_a_body(sample, status):
    connection = sample.raw().send(get(f"/big?size=9&status={status}") + get())
    reply = connection.reply()
    assert reply.status == status and "Content-Length" not in reply.headers
    assert connection.reply().body == b"hello"


def test_unknown_status_has_a_reason_and_an_impossible_one_is_500(sample):
    assert ask(sample, get("/big?status=599")).status == 599
    assert ask(sample, get("/big?status=99")).code == "internal_error"


def test_head_has_the_length_of_get_and_no_body(sample):
    connection = sample.raw().send(request("HEAD") + request("HEAD", "/problem") + get())
    assert connection.reply(head=True).headers["Content-Length"] == "5"
    assert connection.reply(head=True).status == 409
    assert connection.reply().body == b"hello"


@pytest.mark.parametrize("text, status", [
    ("HEAD / HTTP/1.1\r\n\r\n", 400),
    ("HEAD / HTTP/1.1\n", 400),
    (request("HEAD", "/" + "a" * 9000), 414),
    (request("HEAD", "/", "A: b\r\n" * 200), 431),
], ids=["host", "line end", "target", "headers"])
def test_refused_head_has_no_body(sample, text, status):
    connection = sample.raw().send(text)
    assert connection.reply(head=True).status == status
    assert connection.rest() == b""


def test_options_asterisk_and_allow(sample):
    reply = ask(sample, request("OPTIONS", "*"))
    assert reply.status == 200 and "GET" in reply.headers["Allow"]
    reply = ask(sample, request("DELETE"))
    assert (reply.status, reply.headers["Allow"]) == (405, "GET, HEAD, OPTIONS")


def test_http_10_closes_unless_asked_not_to(sample):
    connection = sample.raw().send("GET /hello HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n")
    assert connection.reply().headers["Connection"] == "keep-alive"
    connection.send("POST / HTTP/1.0\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\na")
    assert echoed_body(connection.reply()) == b"a"
    assert connection.rest() == b""


@pytest.mark.parametrize("value", ["close", "CLOSE\t", "a, close\t, b", "keep-alive,close"])
def test_nothing_is_answered_after_connection_close(sample, value):
    connection = sample.raw().send(get("/hello", f"Connection: {value}\r\n") + get() * 2000)
    assert connection.reply().headers["Connection"] == "close"
    assert connection.rest() == b""


def test_proxy_connection_does_not_close(sample):
    connection = sample.raw().send(get("/hello", "Proxy-Connection: close\r\n") + get())
    assert [connection.reply().status for _ in range(2)] == [200, 200]


def test_continue_comes_before_the_body_and_after_earlier_replies(sample):
    connection = sample.raw().send(get("/defer?ms=10") + request(
        "POST", "/", "Expect: 100-Continue\r\nContent-Length: 3\r\n"))
    assert [connection.reply().status for _ in range(2)] == [200, 100]
    assert echoed_body(connection.send("abc").reply()) == b"abc"


@pytest.mark.parametrize("body", [None, "abc"])
def test_upgrade_offer_is_ignored(sample, body):
    offer = "Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AA\r\n"
    connection = sample.raw().send(request("POST", "/", offer, body) + get())
    assert echoed_body(connection.reply()).decode() == (body or "")
    assert connection.reply().body == b"hello"


def test_chunks_are_joined_and_trailers_are_not_headers(sample):
    reply = ask(sample, chunked("2;a=b\r\nx\0\r\nA\r\n0123\r\n6789\r\n0\r\nCookie: id=1\r\n\r\n"))
    assert echoed_body(reply) == b"x\x000123\r\n6789"
    assert echoed(reply, "header") == ["Host=test", "Transfer-Encoding=chunked"]


def test_client_that_half_closes_gets_every_reply(sample):
    connection = sample.raw().send(get("/defer?ms=20") + get("/big?size=3000000") + get())
    connection.half_close()
    assert connection.reply().status == 200
    assert connection.reply().body == letters(3000000)
    assert connection.reply().body == b"hello"
    assert connection.rest() == b""


@pytest.mark.parametrize("text", [get()[:-2], request("POST", body="abc")[:-1], chunked("1\r\n")])
def test_request_cut_short_is_refused(sample, text):
    connection = sample.raw().send(text)
    connection.half_close()
    assert_refused(connection, 400)


@pytest.mark.parametrize("query", ["name=A&value=b%0D%0AC:+d", "name=A&value=%0A", "name=A:&value=",
                                   "name=&value=b"])
def test_reply_header_cannot_be_injected(sample, query):
    reply = ask(sample, get("/header?" + query))
    assert reply.code == "internal_error" and "A" not in reply.headers and "C" not in reply.headers
    assert ask(sample, get("/header?name=A&value=b+c")).headers["A"] == "b c"


def test_handler_that_forgets_to_reply_gives_500(sample):
    assert ask(sample, get("/silent")).status == 500


@settings(max_examples=60, deadline=None, database=None)
@given(st.lists(st.text().map(str.encode) | st.binary(max_size=4)).map(b"".join))
def test_any_detail_makes_valid_json(sample, detail):
    detail = detail.replace(b"\0", b"")[:2000]
    shown = ask(sample, get("/problem?detail=" + "".join(f"%{byte:02x}" for byte in detail))).text
    assert (json.loads(shown)["detail"].replace("\ufffd", "")
            == detail.decode(errors="ignore").replace("\ufffd", ""))


@st.composite
def requests(draw):
    """A request, and the body that its reply must echo."""
    parts = draw(st.lists(st.text("ab\r\n0", min_size=1) | st.just("x" * 5000), max_size=3))
    body = "".join(parts)
    target = draw(st.sampled_from(["/echo", "/defer", "/defer?times=2"]))
    headers = draw(st.sampled_from(["", "A: b\r\n", f"Cookie: {'c' * 3000}\r\n"]))
    if draw(st.booleans()):
        chunks = "".join(f"{len(part):x}\r\n{part}\r\n" for part in parts)
        return chunked(chunks + "0\r\nT: t\r\n\r\n", target, headers), body
    return draw(st.sampled_from(["", "\r\n"])) + request("POST", target, headers, body), body


@settings(max_examples=80, deadline=None, database=None)
@given(st.lists(requests(), min_size=1, max_size=5), st.data())
def test_pipeline_split_anywhere_is_answered_in_order(sample, pipeline, data):
    text = "".join(sent for sent, _ in pipeline)
    cuts = sorted(data.draw(st.sets(st.integers(1, len(text) - 1), max_size=12)))
    with send_split(sample.raw(), text, cuts) as connection:
        connection.half_close()
        for _, body in pipeline:
            assert echoed_body(connection.reply()) == body.encode()
        assert connection.rest() == b""
