"""Starting servers on their own cores, and metering them."""

import contextlib
import http.client
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from . import machine
from .machine import Failure
from .programs import Programs, library

Sample = dict[str, float]

# The malloc build runs on glibc's allocator, and again on each of these.
PEER_ALLOCATORS = ("jemalloc", "mimalloc")


class Server:
    """A process that listens on `port` of 127.0.0.1, until its `with` block ends."""

    def __init__(self, command: Sequence[str | Path], preload: list[str],
                 counter: Path | None, ours: bool = True) -> None:
        self.port = 0
        self._ours = ours  # Then it must end cleanly.
        self._log = tempfile.TemporaryFile("w+")
        self._counts = tempfile.NamedTemporaryFile() if counter else None
        settings = {"LD_PRELOAD": " ".join([str(counter), *preload] if counter else preload)}
        if self._counts:
            self._counts.truncate(40)
            settings["MALLOC_SHIM_FILE"] = self._counts.name
        with machine.pinned(machine.SERVER_CORES):
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=self._log,
                                            text=True, env=machine.environment(**settings))
        self.pid = self.process.pid

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        try:
            self.process.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.communicate()
        with self._log, self._counts or contextlib.nullcontext():
            if self._ours and self.process.returncode != 0:
                raise Failure(f"a server exited with {self.process.returncode}: {self.log()}")

    def log(self) -> str:
        self._log.seek(0)
        return self._log.read()

    def malloc_calls(self) -> int | None:
        if not self._counts:
            return None
        return int.from_bytes(Path(self._counts.name).read_bytes()[:8], sys.byteorder)

    def connect(self) -> "Connection":
        return Connection("127.0.0.1", self.port, timeout=120)

    def metric(self, name: str) -> float:
        with contextlib.closing(self.connect()) as connection:
            lines = connection.text("GET", "/metrics").splitlines()
        return next(float(line.split()[1]) for line in lines
                    if line.startswith(f"millennium_{name} "))


class Connection(http.client.HTTPConnection):
    """For setting up and checking. Any reply but 200 is a failure."""

    def text(self, method: str, path: str, body: object = None, token: str = "") -> str:
        self.request(method, path, None if body is None else json.dumps(body).encode(),
                     {"Authorization": f"Bearer {token}"} if token else {})
        reply = self.getresponse()
        text = reply.read().decode()
        if reply.status != 200:
            raise Failure(f"unexpected reply to {method} {path}: {reply.status} {text}")
        return text

    def api(self, method: str, route: str, body: object = None, token: str = "") -> Any:
        return json.loads(self.text(method, "/api/v1" + route, body, token))


@contextlib.contextmanager
def millennium(programs: Programs, variant: str, database: Path | str,
               counted: bool = False, under: Sequence[str] = ()) -> Iterator[Server]:
    """A server with the default limits. With `counted`, its calls of malloc are counted."""
    binary = programs.servers["malloc" if variant in PEER_ALLOCATORS else variant]
    preload = [library(variant)] if variant in PEER_ALLOCATORS else []
    with Server([*under, binary, "serve", "--db", database, "--listen", "127.0.0.1:0"], preload,
                programs.counter if counted else None) as server:
        assert server.process.stdout
        line = server.process.stdout.readline()
        if not line.startswith("listening on "):
            raise Failure("the server did not start")
        server.port = int(line.rsplit(":", 1)[1])
        if preload and variant not in Path(f"/proc/{server.pid}/maps").read_text():
            raise Failure(f"{variant} was not loaded")
        yield server


class Meter:
    """What some servers use from now on."""

    def __init__(self, *servers: Server) -> None:
        self._servers = servers
        self._before = self._read()

    def _read(self) -> Sample:
        times = [machine.cpu_time(server.pid) for server in self._servers]
        return {"total": sum(time.total for time in times),
                "user": sum(time.user for time in times),
                "system": sum(time.system for time in times),
                "calls": sum(server.malloc_calls() or 0 for server in self._servers)}

    def per(self, units: float) -> Sample:
        """Microseconds of CPU and calls of malloc for each unit of work, and the peak memory."""
        used = {key: value - self._before[key] for key, value in self._read().items()}
        cpu = used["total"] * 1e6 / units
        user = cpu * used["user"] / (used["user"] + used["system"] or 1)
        sample = {"cpu": cpu, "user": user, "system": cpu - user,
                  "peak": sum(machine.peak_mib(server.pid) for server in self._servers)}
        if self._servers[0].malloc_calls() is not None:
            sample["mallocs"] = used["calls"] / units
        return sample
