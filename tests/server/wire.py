"""Requests written byte by byte, and checks on what comes back."""

import contextlib
import re
import socket
import struct
import time

HOST = "Host: test\r\n"


def request(method="GET", target="/hello", headers="", body=None):
    length = "" if body is None else f"Content-Length: {len(body)}\r\n"
    return f"{method} {target} HTTP/1.1\r\n{HOST}{headers}{length}\r\n{body or ''}"


def get(target="/hello", headers=""):
    return request("GET", target, headers)


def chunked(chunks, target="/echo", headers=""):
    return request("POST", target, headers + "Transfer-Encoding: chunked\r\n") + chunks


def letters(size):
    """What /big and /broadcast send."""
    return (b"abcdefghijklmnopqrstuvwxyz" * (size // 26 + 1))[:size]


def echoed(reply, kind):
    """The facts of one kind that /echo reports."""
    assert reply.status == 200, reply
    lines = reply.body.split(b"\n\n", 1)[0].decode().split("\n")
    return [line.split(" ", 1)[1] for line in lines if line.startswith(kind + " ")]


def echoed_body(reply):
    assert reply.status == 200, reply
    return reply.body.split(b"\n\n", 1)[1]


def send_split(connection, text, cuts):
    """Pauses at each cut, so that the pieces arrive in separate reads."""
    for start, end in zip([0, *cuts], [*cuts, len(text)]):
        connection.send(text[start:end])
        time.sleep(0.0003)
    return connection


def assert_refused(connection, status):
    """The next reply is a problem document, and the last thing that the server says."""
    reply = connection.reply()
    assert reply.status == status, reply
    assert reply.headers["Content-Type"] == "application/problem+json"
    assert reply.headers["Connection"] == "close"
    assert list(reply.json) == ["type", "title", "status", "code", "detail"]
    assert reply.json["status"] == status
    assert connection.rest() == b""
    connection.close()
    return reply


def reset(connection):
    """Hangs up with a TCP reset."""
    connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def metric(server, name):
    return server.metrics()["millennium_" + name]


def live_pools(server):
    """Not counting that of the connection which asks."""
    metrics = server.metrics()
    return (metrics["millennium_pools_created_total"]
            - metrics["millennium_pools_destroyed_total"] - 1)


def open_many(server, count, text, until):
    """Plain sockets that have each sent `text` and read up to `until`."""
    sockets = []
    for _ in range(count):
        sockets.append(socket.create_connection((server.host, server.port), 20))
        sockets[-1].sendall(text.encode())
        read_until(sockets[-1], until)
    return sockets


def read_until(sock, ending):
    data = b""
    while not data.endswith(ending):
        more = sock.recv(65536)
        assert more, f"closed after {data[-200:]!r}"
        data += more
    return data


def statuses_until_closed(server, text):
    """Sends `text` on a new connection, which the server may close or reset at any point."""
    data = b""
    with server.raw() as connection, contextlib.suppress(ConnectionError):
        with contextlib.suppress(OSError):
            connection.send(text).half_close()
        while more := connection.socket.recv(1 << 20):
            data += more
    return [int(status) for status in re.findall(rb"HTTP/1\.1 (\d{3}) ", data)]
