"""Instructions for each request, by Callgrind. They leave out the kernel, and do not swing."""

import contextlib
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import clients, peers, reads, term
from .lab import Lab, Results
from .machine import Failure, run
from .programs import BUILDS, RELEASE_1
from .servers import Server

REQUESTS = 1_600
DEPTH = 16

# Each makes some requests, and says how many.
Load = Callable[[Server], int]


def _callgrind(folder: str) -> list[str]:
    return ["valgrind", "--quiet", "--tool=callgrind", "--separate-threads=yes",
            f"--callgrind-out-file={folder}/counts"]


def _count(server: Server, folder: str, load: Load) -> list[float]:
    """For each thread, the main one first."""
    run("vgdb", f"--pid={server.pid}", "zero")
    requests = load(server)
    run("vgdb", f"--pid={server.pid}", "dump")
    totals = []
    for dump in sorted(Path(folder).glob("counts.*")):
        totals += re.findall(r"^totals: (\d+)", dump.read_text(), re.MULTILINE)
        dump.unlink()
    if not totals:
        raise Failure("Callgrind gave no count")
    return [int(total) / requests for total in totals]


def _reads(path: str, count: int, depth: int, keep_alive: bool) -> Load:
    headers = clients.BROWSER | ({} if keep_alive else {"Connection": "close"})

    def read(server: Server) -> int:
        connection, size = clients.get(server, path, headers)
        with connection:
            for _ in range(count // depth):
                if not keep_alive:
                    clients.get(server, path, headers)[0].close()
                    continue
                connection.sendall(clients.request(path, headers) * depth)
                with connection.makefile("rb") as replies:
                    if replies.read(size * depth).count(b"HTTP/1.1 200 ") != depth:
                        raise Failure("unexpected replies")
        return count + 1

    return read


def per_request(lab: Lab) -> Results:
    """One round. Reads count the thread that serves them, and the rush counts all."""
    path, start = reads.section_servers(lab, 1)
    count = lab.scaled(REQUESTS, DEPTH)
    loads = {"keep-alive": _reads(path, count, 1, True),
             "pipelined": _reads(path, count, DEPTH, True),
             "own connection": _reads(path, count, 1, False)}
    school = lab.school(5_000, 1_000)
    script = term.rush_script(school).splitlines(keepends=True)[:count]

    def rush(server: Server) -> int:
        clients.visits(lab.programs, server, "".join(script), 64)
        return len(script)

    results: Results = {}
    for name in filter(lab.programs.has, [*BUILDS, RELEASE_1, *peers.NAMES]):
        with contextlib.ExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            server = stack.enter_context(start(name, False, _callgrind(folder)))
            loads["keep-alive"](server)
            sample = {key: _count(server, folder, load)[0] for key, load in loads.items()}
            if name not in peers.NAMES:
                sample["student"] = sum(_count(server, folder, rush))
            results[name] = [sample]
    return results
