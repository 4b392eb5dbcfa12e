"""Requests that the server must refuse, whatever the application: name -> (bytes, status)."""

from wire import HOST, chunked, get, request

LAST = "0\r\n\r\n"


def framed(headers, body=LAST):
    return request("POST", "/echo", headers) + body


def with_version(version):
    return f"GET /hello {version}\r\n{HOST}\r\n"


MALFORMED = {
    "bare LF after the request line": (f"GET / HTTP/1.1\n{HOST}\r\n", 400),
    "bare LF after a header": (get("/", "A: b\nC: d\r\n"), 400),
    "bare LF ending the head": (f"GET / HTTP/1.1\r\n{HOST}\n", 400),
    "bare LF before the request": ("\n" + get(), 400),
    "bare CR in a header": (get("/", "A: b\rxC: d\r\n"), 400),
    "bare CR before a value": (get("/", "A:\rb\r\n"), 400),
    "folded header": (get("/", "A: b\r\n c\r\n"), 400),
    "folded empty header": (get("/", "A:\r\n\tc\r\n"), 400),
    "space before the first header": (f"GET / HTTP/1.1\r\n {HOST}\r\n", 400),
    "empty header name": (get("/", ": b\r\n"), 400),
    "header without a colon": (get("/", "Ab\r\n"), 400),
    "space before a colon": (get("/", "A : b\r\n"), 400),
    "space after Content-Length": (framed("Content-Length : 5\r\n"), 400),
    "space after Transfer-Encoding": (framed("Transfer-Encoding : chunked\r\n"), 400),
    "NUL in a value": (get("/", "A: b\0c\r\n"), 400),
    "no Host": ("GET / HTTP/1.1\r\n\r\n", 400),
    "two Hosts": (get("/", HOST), 400),
    "two Hosts on 1.0": (f"GET / HTTP/1.0\r\n{HOST}{HOST}\r\n", 400),
    "Host with a path": ("GET / HTTP/1.1\r\nHost: a/b\r\n\r\n", 400),
    "no version": ("GET /\r\n\r\n", 400),
    "HTTP/0.9": (with_version("HTTP/0.9"), 505),
    "HTTP/1.2": (with_version("HTTP/1.2"), 505),
    "HTTP/2.0": (with_version("HTTP/2.0"), 505),
    "HTTP/2 preface": ("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", 505),
    "RTSP": (with_version("RTSP/1.1"), 400),
    "lower-case version": (with_version("http/1.1"), 400),
    "two spaces before the target": (request("GET ", "/"), 400),
    "two spaces before the version": (get("/ "), 400),
    "unknown method": (request("BREW"), 501),
    "CONNECT": (request("CONNECT", "test:443"), 501),
    "TLS handshake": ("\x16\x03\x01\x02\x00\x01", 400),
    "asterisk with GET": (get("*"), 400),
    "relative target": (get("hello"), 400),
    "other scheme": (get("ftp://test/"), 400),
    "credentials in the target": (get("http://me@test/"), 400),
    "fragment": (get("/a#b"), 400),
    "short escape": (get("/a%2"), 400),
    "escape cut by a slash": (get("/a%2/f"), 400),
    "escape that is not hex": (get("/a%zz"), 400),
    "bad escape in the query": (get("/?a=%g1"), 400),
    "escaped NUL": (get("/a%00"), 400),
    "escaped NUL in the query": (get("/?%00=1"), 400),
    "gzip": (framed("Transfer-Encoding: gzip\r\n"), 400),
    "gzip and chunked": (framed("Transfer-Encoding: gzip, chunked\r\n"), 400),
    "chunked twice": (framed("Transfer-Encoding: chunked\r\n" * 2), 400),
    "empty Transfer-Encoding": (framed("Transfer-Encoding:\r\n"), 400),
    "chunked on 1.0": ("POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n" + LAST, 400),
    "length and chunked": (chunked(LAST, headers="Content-Length: 5\r\n"), 400),
    "chunked and length": (framed("Transfer-Encoding: chunked\r\nContent-Length: 5\r\n"), 400),
    "two lengths": (framed("Content-Length: 5\r\n" * 2), 400),
    "list of lengths": (framed("Content-Length: 5, 5\r\n"), 400),
    "signed length": (framed("Content-Length: +5\r\n"), 400),
    "empty length": (framed("Content-Length:\r\n"), 400),
    "length that overflows": (framed("Content-Length: 18446744073709551621\r\n"), 400),
    "largest length": (framed("Content-Length: 18446744073709551615\r\n"), 413),
    "largest chunk": (chunked("ffffffffffffffff\r\n"), 413),
    "chunk size that is not hex": (chunked("x\r\n"), 400),
    "empty chunk size": (chunked("\r\n" + LAST), 400),
    "bare LF after a chunk size": (chunked("1\na\r\n" + LAST), 400),
    "bare LF in a chunk extension": (chunked("1;a=\"\n\"\r\na\r\n" + LAST), 400),
    "endless chunk extension": (chunked("1;" + "a" * 1100 + "\r\na\r\n" + LAST), 400),
    "bare LF ending trailers": (chunked("0\r\nA: b\r\n\n"), 400),
    "bare LF ending no trailers": (chunked("0\r\n\n"), 400),
    "folded trailer": (chunked("0\r\nA: b\r\n c\r\n\r\n"), 400),
    "length in trailers": (chunked("0\r\nContent-Length: 1\r\n\r\n"), 400),
    "encoding in trailers": (chunked("0\r\ntransfer-encoding: chunked\r\n\r\n"), 400),
    "Host in trailers": (chunked(f"0\r\n{HOST}\r\n"), 400),
    "unknown expectation": (request("POST", "/", "Expect: more\r\n", "a"), 417),
    # Only llhttp's strict mode refuses these.
    "strict: space in a header name": (get("/", "A b: c\r\n"), 400),
    "strict: tab in the target": (get("/a\tb"), 400),
    "strict: chunk longer than its size": (chunked("1\r\nabc" + LAST), 400),
}
