"""Workloads that only read."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from urllib.parse import quote

from . import clients, peers
from .lab import Lab, Results
from .machine import Failure
from .programs import BUILDS, RELEASE_1
from .school import NAMES, SUBJECTS, TOPICS, School
from .servers import PEER_ALLOCATORS, Meter, Sample, Server

CONNECTIONS = 64

Starter = Callable[[str, bool, Sequence[str]], contextlib.AbstractContextManager[Server]]


def section_servers(lab: Lab, connections: int) -> tuple[str, Starter]:
    """A section's path, and how to start a contender that answers it, perhaps under a tool.

    The peers give the same body as today's server.
    """
    school = lab.school(5_000, 1_000)
    path = f"/api/v1/sections/{school.sections[0].id}"
    with lab.serve("pool", school.database) as server, contextlib.closing(server.connect()) as one:
        body = one.text("GET", path)

    @contextlib.contextmanager
    def start(name: str, counted: bool, under: Sequence[str]) -> Iterator[Server]:
        counter = lab.programs.counter if counted else None
        with lab.copy_of(school.database) as database, (
                peers.constant(name, path, body, connections, counter, under)
                if name in peers.NAMES else lab.serve(name, database, counted, under)) as server:
            yield server

    return path, start


def read_one_path(server: Server, path: str, depth: int, keep_alive: bool, seconds: int) -> Sample:
    """wrk counts only statuses from 400 as errors, so the bytes received are checked too."""
    headers = clients.BROWSER | ({} if keep_alive else {"Connection": "close"})
    connection, size = clients.get(server, path, headers)
    connection.close()
    meter = Meter(server)
    report = clients.wrk(server, "read.lua", str(depth), seconds=seconds, connections=CONNECTIONS,
                         path=path, headers=headers)
    sample = meter.per(report["requests"])
    clients.expect(report["requests"] - report["error_replies"], report)
    if not 0 <= report["bytes"] / size - report["requests"] <= CONNECTIONS:
        raise Failure(f"unexpected replies: not all were {size} bytes long")
    return sample | clients.speed(report)


def _read(lab: Lab, depth: int, keep_alive: bool) -> Results:
    path, start = section_servers(lab, CONNECTIONS)

    def measure(name: str, counted: bool) -> Sample:
        with start(name, counted, ()) as server:
            return read_one_path(server, path, depth, keep_alive, lab.seconds)

    return lab.alternate([*BUILDS, *PEER_ALLOCATORS, RELEASE_1, *peers.NAMES], measure, short=True)


def keepalive(lab: Lab) -> Results:
    return _read(lab, 1, True)


def pipelined(lab: Lab) -> Results:
    return _read(lab, 16, True)


def close(lab: Lab) -> Results:
    return _read(lab, 1, False)


def search_path(school: School) -> str:
    """What students type, from the first letter on, sometimes with a filter."""
    dice = school.dice
    section = dice.choice(school.sections)
    text = dice.choice([section.course, section.title, section.instructor, dice.choice(TOPICS),
                        f"{dice.choice(TOPICS)} {dice.choice(NAMES)}"])
    narrowing = dice.choice(["", "", "&open=1", "&day=tue", f"&subject={dice.choice(SUBJECTS)}"])
    return f"/api/v1/sections?q={quote(text[:dice.randint(1, len(text))].lower())}{narrowing}"


def _browsing_path(school: School) -> str:
    dice = school.dice
    section = dice.choice(school.sections)
    return dice.choices(
        [f"/api/v1/sections/{section.id}", f"/api/v1/sections?course={quote(section.course)}",
         f"/api/v1/sections?subject={dice.choice(SUBJECTS)}&limit=20", search_path(school),
         "/api/v1/term"], weights=[5, 1, 1, 2, 1])[0]


def browse(lab: Lab) -> Results:
    school = lab.school(5_000, 1_000)
    paths = lab.folder / "paths"
    paths.write_text("".join(_browsing_path(school) + "\n" for _ in range(2000)))

    def measure(name: str, counted: bool) -> Sample:
        with lab.serve(name, school.database, counted) as server:
            # The first search builds the index.
            clients.get(server, "/api/v1/sections?q=a")[0].close()
            meter = Meter(server)
            report = clients.wrk(server, "browse.lua", paths, seconds=lab.seconds,
                                 connections=CONNECTIONS)
            clients.expect(report["accepted"], report)
            return meter.per(report["requests"]) | clients.speed(report)

    return lab.alternate(list(BUILDS), measure, short=True)
