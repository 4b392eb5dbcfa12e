"""What connections cost while they stay open."""

import contextlib
import socket
import time
from collections.abc import Iterator

from . import clients, machine
from .lab import Lab, Results
from .machine import Failure
from .programs import BUILDS, RELEASE_1
from .reads import section_servers
from .servers import Sample, Server

IDLE = 10_000
STREAMS = 5_000
CHANGES_PER_SECOND = 20


@contextlib.contextmanager
def _held(server: Server, path: str, count: int) -> Iterator[tuple[list[socket.socket], float]]:
    """Connections that have each had a reply, and the resident KiB that each one added."""
    clients.get(server, path)[0].close()
    before = machine.resident_kib(server.pid)
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(clients.get(server, path)[0]) for _ in range(count)]
        yield held, (machine.resident_kib(server.pid) - before) / count


def _unread(connection: socket.socket) -> bytes:
    """Fails if the server has hung up."""
    connection.setblocking(False)
    received = b""
    try:
        while piece := connection.recv(65536):
            received += piece
    except BlockingIOError:
        return received
    raise Failure("the server closed a connection that should have stayed open")


def idle(lab: Lab) -> Results:
    count = lab.scaled(IDLE)
    path, start = section_servers(lab, count)

    def measure(name: str, _: bool) -> Sample:
        with start(name, False, ()) as server, _held(server, path, count) as (held, each):
            if any(_unread(connection) for connection in held):
                raise Failure("unexpected bytes on an idle connection")
            return {"each": each, "peak": machine.peak_mib(server.pid)}

    return lab.alternate([*BUILDS, RELEASE_1, "nginx"], measure, count_malloc=False)


def streams(lab: Lab) -> Results:
    school = lab.school(5_000, 1_000)

    def change_seats(server: Server) -> None:
        with contextlib.closing(server.connect()) as to:
            for number in range(CHANGES_PER_SECOND * 3 * lab.seconds):
                to.api("POST", f"/admin/students/{school.students[number]}/changes",
                       {"add": school.cart(1)}, school.registrar)
                time.sleep(1 / CHANGES_PER_SECOND)

    def measure(name: str, _: bool) -> Sample:
        with (lab.copy_of(school.database) as database, lab.serve(name, database) as server,
              _held(server, "/api/v1/live", lab.scaled(STREAMS)) as (held, each)):
            memory, cpu = machine.resident_kib(server.pid), machine.cpu_time(server.pid).total
            began = time.perf_counter()
            change_seats(server)
            cpu = machine.cpu_time(server.pid).total - cpu
            elapsed = time.perf_counter() - began
            heard = [_unread(connection).count(b"event: seats") for connection in held]
            if min(heard) == 0:
                raise Failure("a stream heard nothing")
            return {"each": each, "load": 100 * cpu / elapsed, "cpu": cpu * 1e6 / sum(heard),
                    "growth": (machine.resident_kib(server.pid) - memory) / len(held)}

    return lab.alternate([*BUILDS, RELEASE_1], measure, count_malloc=False)
