"""A running server process."""

import os
import re
import signal
import subprocess
import tempfile
import weakref
from pathlib import Path

from .build import assert_no_sanitizer_report, environment
from .client import Client
from .raw import RawConnection
from .wait import wait_until


class Server:
    """Starts any program that prints `listening on http://HOST:PORT`, and waits for that line."""

    def __init__(self, command, directory, env=None, term=None, **popen):
        self.term = term
        self._finished = False
        self._connections = weakref.WeakSet()
        self._logs = Path(tempfile.mkdtemp(prefix="server-", dir=directory))
        with open(self._logs / "stdout", "wb") as out, open(self._logs / "stderr", "wb") as err:
            self.process = subprocess.Popen(
                [str(word) for word in command], cwd=directory, env=environment(env),
                stdin=subprocess.DEVNULL, stdout=out, stderr=err, **popen)
        self.pid = self.process.pid
        try:
            address = wait_until(self._address, 60, "the server did not start listening")
        except BaseException:
            self.kill()
            raise
        self.url, self.host, self.port = address[1], address[2], int(address[3])
        self.client = self.connect()
        self.admin = self.connect(term.token if term else None)

    def _address(self):
        assert self.running, f"the server exited with {self.process.returncode}: {self.stderr}"
        return re.search(r"^listening on (http://\[?(.+?)\]?:(\d+))\n", self.stdout, re.MULTILINE)

    @property
    def running(self):
        return self.process.poll() is None

    @property
    def stdout(self):
        return (self._logs / "stdout").read_text(errors="replace")

    @property
    def stderr(self):
        return (self._logs / "stderr").read_text(errors="replace")

    def connect(self, token=None):
        """A client with a connection of its own."""
        client = Client(self.host, self.port, token)
        self._connections.add(client)
        return client

    def raw(self):
        connection = RawConnection(self.host, self.port)
        self._connections.add(connection)
        return connection

    def token(self, student, code=None):
        """Signs in, by default with the code that the term's import gave."""
        body = {"student": student, "code": code or self.term.codes[student]}
        return self.client.post("/login", body).ok()["token"]

    def login(self, student, code=None):
        """A client that is signed in as the student."""
        return self.connect(self.token(student, code))

    def metrics(self):
        """/metrics as {'name{labels}': value}."""
        reply = self.client.get("/metrics")
        assert reply.status == 200, reply
        samples = (line.rsplit(" ", 1) for line in reply.text.splitlines()
                   if line and not line.startswith("#"))
        return {name: float(value) for name, value in samples}

    def resident_bytes(self):
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE")

    def open_files(self):
        """What its descriptors name, as /proc has it."""
        return [os.path.realpath(link) for link in Path(f"/proc/{self.pid}/fd").iterdir()]

    def await_threads(self, state):
        """Until every thread is asleep ("S") or stopped ("T")."""
        wait_until(lambda: all(stat.read_text().rsplit(")", 1)[1].split()[0] == state
                               for stat in Path(f"/proc/{self.pid}/task").glob("*/stat")))

    def freeze(self):
        """SIGSTOP alone returns while other threads than the one that takes it still run."""
        os.kill(self.pid, signal.SIGSTOP)
        self.await_threads("T")

    def stop(self, signal_number=signal.SIGTERM, hang_up=True):
        """Stops the server, which must exit with 0 and no sanitizer report.

        Unless `hang_up` is false, the connections made through this object are closed first.
        """
        if self._finished:
            return
        for connection in list(self._connections) if hang_up else []:
            connection.close()
        self.process.send_signal(signal_number)
        try:
            self.process.wait(30)
        finally:
            self.kill()
        assert self.process.returncode == 0, f"exit {self.process.returncode}: {self.stderr}"

    def kill(self):
        """kill -9."""
        if not self._finished:
            self._finished = True
            self.process.kill()
            self.process.wait()
            assert_no_sanitizer_report(self.stderr)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
