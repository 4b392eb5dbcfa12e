"""A relay on loopback between a server under test and its PostgreSQL, which breaks on cue."""

import contextlib
import select
import socket
import threading
import time


class Relay:
    """Set `trap` to (text, action). When a client next sends that text, `action(forward)` runs, and
    the connection is cut unless it returns true. While `down`, new connections are refused, and
    while `silent`, nothing is passed on. Like a firewall, it forgets a connection that has been
    idle for `memory` seconds, and `forget()` does that to all that are open.
    """

    def __init__(self, port):
        self.trap = None
        self.down = False
        self.silent = False
        self.memory = float("inf")
        self._forgot_at = 0
        self._target = ("127.0.0.1", port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._closed = threading.Event()
        self.port = self._listener.getsockname()[1]
        self._acceptor = threading.Thread(target=self._accept, daemon=True)
        self._acceptor.start()

    def reroute(self, url):
        return url.replace(f":{self._target[1]}/", f":{self.port}/") + "?sslmode=disable"

    def forget(self):
        self._forgot_at = time.monotonic()

    def _accept(self):
        while not self._closed.is_set():
            if select.select([self._listener], [], [], 0.05)[0]:
                client, _ = self._listener.accept()
                if self.down:
                    client.close()
                else:
                    threading.Thread(target=self._carry, args=(client,), daemon=True).start()

    def _pass_on(self, data, database):
        trap = self.trap
        if not trap or trap[0] not in data:
            database.sendall(data)
            return True
        self.trap = None

        def forward():
            database.sendall(data)
            select.select([database], [], [], 10)

        return trap[1](forward)

    def _carry(self, client):
        with client, contextlib.suppress(OSError), \
                socket.create_connection(self._target) as database:
            opened = used = time.monotonic()
            while not self._closed.is_set():
                for source in select.select([client, database], [], [], 0.1)[0]:
                    if not (data := source.recv(65536)):
                        return
                    now = time.monotonic()
                    if self.silent or opened < self._forgot_at or now - used > self.memory:
                        continue
                    used = now
                    if source is database:
                        client.sendall(data)
                    elif not self._pass_on(data, database):
                        return

    def close(self):
        self._closed.set()
        self._acceptor.join()
        self._listener.close()
