"""A reverse proxy on loopback, in front of the server under test, that can fail on cue."""

import http.client
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LOSE_REPLY = "lose the reply"


class Relay(BaseHTTPRequestHandler):
    def relay(self):
        gateway = self.server
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = gateway.fault_for(self.path)
        if isinstance(fault, int):
            self.send_response(fault)
            self.send_header("Retry-After", "0")
            self.end_headers()
            return
        if isinstance(fault, threading.Event):
            fault.wait(60)
        upstream = http.client.HTTPConnection(*gateway.upstream, timeout=60)
        try:
            upstream.request(self.command, self.path, body, {**self.headers, **gateway.headers})
            reply = upstream.getresponse()
            if fault != LOSE_REPLY:
                self.pass_on(reply)
        except (OSError, http.client.HTTPException):
            pass  # One side hung up, which closing the other passes on.
        finally:
            upstream.close()

    def pass_on(self, reply):
        self.send_response_only(reply.status)
        for name, value in reply.headers.items():
            if name.lower() not in ("transfer-encoding", "connection"):
                self.send_header(name, value)
        self.end_headers()
        self.server.paths.append(self.path)
        self.server.sent.append(len(str(reply.headers)))
        while chunk := reply.read1():
            self.server.sent.append(len(chunk))
            self.wfile.write(chunk)

    do_GET = do_POST = do_PUT = do_DELETE = relay

    def log_message(self, *_):
        pass


class Gateway(ThreadingHTTPServer):
    """`faults` maps the start of a path to a status, to LOSE_REPLY, or to an Event that requests
    wait for, for as long as it is there.

    `paths` lists the requests that were answered, and `sent` the sizes of the replies' parts.
    """

    request_queue_size = 64

    def __init__(self, server, headers=None):
        super().__init__(("127.0.0.1", 0), Relay)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.upstream = (server.host, server.port)
        self.headers = headers or {}
        self.faults = {}
        self.failed = 0
        self.paths, self.sent = [], []
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def fault_for(self, path):
        for start, fault in list(self.faults.items()):
            if path.startswith(start):
                self.failed += 1
                return fault
        return None
