"""A socket for tests that choose every byte themselves."""

import http.client
import socket

from .client import Reply


class RawConnection:
    def __init__(self, host, port, timeout=20):
        self.socket = socket.create_connection((host, port), timeout)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")

    def send(self, data):
        self.socket.sendall(data.encode("latin-1") if isinstance(data, str) else data)
        return self

    def reply(self, head=False):
        """Reads one reply. With `head`, or without a Content-Length, it reads no body."""
        line = self.stream.readline()
        assert line.startswith(b"HTTP/1."), f"not a status line: {line!r}"
        headers = http.client.parse_headers(self.stream)
        length = 0 if head else int(headers.get("Content-Length", 0))
        body = self.stream.read(length)
        assert len(body) == length, "the body was cut short"
        return Reply(int(line.split()[1]), headers, body)

    def rest(self):
        """Everything until the server closes."""
        return self.stream.read()

    def half_close(self):
        self.socket.shutdown(socket.SHUT_WR)

    def close(self):
        self.stream.close()
        self.socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
