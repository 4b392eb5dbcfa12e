"""Workloads that only read."""

import contextlib
from collections.abc import Callable
from urllib.parse import quote

from . import clients, servers
from .lab import Lab, Results
from .machine import Failure
from .school import NAMES, SUBJECTS, TOPICS, School
from .servers import VARIANTS, Meter, Sample, Server

CONNECTIONS = 64

Starter = Callable[[str, bool], contextlib.AbstractContextManager[Server]]


def section_servers(lab: Lab, connections: int) -> tuple[str, Starter]:
    """A section's path, and how to start a variant, or nginx, that answers it with one body."""
    school = lab.school(5_000, 1_000)
    path = f"/api/v1/sections/{school.sections[0].id}"
    with lab.serve("pool", school.database) as server, contextlib.closing(server.connect()) as one:
        body = one.text("GET", path)

    def start(name: str, counted: bool) -> contextlib.AbstractContextManager[Server]:
        if name == "nginx":
            return servers.nginx(path, body, connections, lab.programs.counter if counted else None)
        return lab.serve(name, school.database, counted)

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
        with start(name, counted) as server:
            return read_one_path(server, path, depth, keep_alive, lab.seconds)

    return lab.alternate([*VARIANTS, "nginx"], measure, short=True)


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


def _browse(lab: Lab, school: School, choose: Callable[[School], str], connections: int) -> Results:
    paths = lab.folder / "paths"
    paths.write_text("".join(choose(school) + "\n" for _ in range(2000)))

    def measure(name: str, counted: bool) -> Sample:
        with lab.serve(name, school.database, counted) as server:
            # The first search builds the index.
            clients.get(server, "/api/v1/sections?q=a")[0].close()
            meter = Meter(server)
            report = clients.wrk(server, "browse.lua", paths, seconds=lab.seconds,
                                 connections=connections)
            clients.expect(report["accepted"], report)
            return meter.per(report["requests"]) | clients.speed(report)

    return lab.alternate(servers.BUILDS, measure, short=True)


def browse(lab: Lab) -> Results:
    return _browse(lab, lab.school(5_000, 1_000), _browsing_path, CONNECTIONS)


def search(lab: Lab) -> Results:
    return _browse(lab, lab.school(100, 20_000), search_path, 1)


def search_queued(lab: Lab) -> Results:
    return _browse(lab, lab.school(100, 20_000), search_path, 4)
