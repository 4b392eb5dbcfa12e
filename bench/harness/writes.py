"""Durable enrolments and drops in a few popular sections, against pgbench doing the same."""

import contextlib
import re
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from support import postgres  # type: ignore[import]

from . import clients, machine
from .lab import Lab, Results
from .machine import Failure, run
from .programs import BUILDS, RELEASE_1, ROOT
from .servers import PEER_ALLOCATORS, Meter, Sample, Server

CONNECTIONS = 64

# More clients make larger batches. Targets are judged without these.
CROWD = 256
CROWDED = f", {CROWD} clients"
POPULAR = 5

# Clients that queue for a row slow PostgreSQL down. It is judged by whichever number suits it best.
PGBENCH_CLIENTS = {f"pgbench, {count} clients": count for count in (2, 4, 8, 16)}


@contextlib.contextmanager
def _cluster() -> Iterator[Any]:
    """PostgreSQL as packaged, syncs included, on the servers' cores."""
    with contextlib.ExitStack() as stack:
        with machine.pinned(machine.SERVER_CORES):
            cluster = stack.enter_context(postgres.Cluster(durable=True))
        yield cluster


@contextlib.contextmanager
def _database(cluster: Any) -> Iterator[str]:
    url = cluster.new_database()
    yield url
    cluster.drop_database(url)


def _pgbench(lab: Lab, cluster: Any, connections: int) -> Sample:
    scripts = ROOT / "bench" / "pgbench"
    with _database(cluster) as url, tempfile.TemporaryDirectory() as logs:
        cluster.query(url, (scripts / "tables.sql").read_text())
        output = run(postgres.programs() / "pgbench", "--no-vacuum", "--protocol=prepared",
                     f"--client={connections}", f"--time={lab.seconds * 2}", "--define=turn=0",
                     f"--define=popular={POPULAR}", "--log", f"--log-prefix={logs}/log",
                     f"--file={scripts / 'enrol.sql'}", url)
        waits = sorted(int(line.split()[2]) / 1000 for log in Path(logs).iterdir()
                       for line in log.read_text().splitlines())
    rate = re.search(r"tps = ([\d.]+) \(without initial connection time", output)
    if not rate:
        raise Failure(f"pgbench printed no rate: {output}")
    return {"rate": float(rate[1]), "p50": waits[len(waits) // 2],
            "p99": waits[len(waits) * 99 // 100]}


class Students:
    """A term whose popular sections have room for all, and who is after which."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        school = lab.school(5_000, 1_000)
        popular = [section.id for section in school.sections[::8][:POPULAR]]
        self.database = Path(tempfile.mkdtemp(dir=lab.folder), "popular.db")
        run(lab.programs.servers[lab.programs.oldest], "backup", self.database,
            "--db", school.database)
        with (lab.serve(lab.programs.oldest, self.database) as server,
              contextlib.closing(server.connect()) as to):
            for section in popular:
                to.api("PATCH", f"/admin/sections/{section}", {"capacity": len(school.students)},
                       school.registrar)
            self._lines = [
                f"{to.api('POST', '/login', school.sign_in(student))['token']} "
                f"{popular[number % POPULAR]}\n" for number, student in enumerate(school.students)]

    def _load(self, servers: list[Server], number: int, connections: int) -> Sample:
        share = self.database.with_name(f"students-{number}")
        share.write_text("".join(self._lines[number::len(servers)]))
        return clients.wrk(servers[number], "enrol.lua", share, seconds=self._lab.seconds * 2,
                           connections=len(range(number, connections, len(servers))))

    def enrol(self, servers: list[Server], crowded: bool = False) -> Sample:
        """Counts the changes that were both confirmed and committed, which are an event each."""
        meter = Meter(*servers)
        with ThreadPoolExecutor(len(servers)) as threads:
            reports = list(threads.map(
                lambda number: self._load(servers, number, CROWD if crowded else CONNECTIONS),
                range(len(servers))))
        for report in reports:
            clients.expect(report["accepted"] + report["refused"], report)
        accepted = sum(report["accepted"] for report in reports)
        events = sum(server.metric("journal_events_total") for server in servers)
        commits = sum(server.metric("journal_batch_size_count") for server in servers)
        changes = min(accepted, events)
        if changes == 0:
            raise Failure("no change was committed")
        return meter.per(changes) | {
            "rate": changes / max(report["seconds"] for report in reports),
            "p50": max(report["p50"] for report in reports),
            "p99": max(report["p99"] for report in reports),
            "batch": events / commits,
            "refused": sum(report["refused"] for report in reports),
            "repeats": accepted - changes}


def enrol(lab: Lab) -> Results:
    students = Students(lab)

    def measure(name: str, counted: bool) -> Sample:
        if name in PGBENCH_CLIENTS:
            return _pgbench(lab, cluster, PGBENCH_CLIENTS[name])
        with lab.copy_of(students.database) as database:
            with lab.serve(name.removesuffix(CROWDED), database, counted) as server:
                sample = students.enrol([server], name.endswith(CROWDED))
            lab.verify(database)
        return sample

    with contextlib.nullcontext() if lab.quick else _cluster() as cluster:
        more = ["pool" + CROWDED, *PGBENCH_CLIENTS] if cluster else []
        return lab.alternate([*BUILDS, *PEER_ALLOCATORS, RELEASE_1, *more], measure)


def postgresql(lab: Lab) -> Results:
    students = Students(lab)
    counts = {"one server": 1, "three servers": 3}
    contenders = {f"{size}{suffix}": (count, build) for size, count in counts.items()
                  for suffix, build in (("", "pool"), (f", {RELEASE_1}", RELEASE_1),
                                        (CROWDED, "pool"))
                  if lab.programs.has(build)}

    def measure(name: str, _: bool) -> Sample:
        if name in PGBENCH_CLIENTS:
            return _pgbench(lab, cluster, PGBENCH_CLIENTS[name])
        with _database(cluster) as url, contextlib.ExitStack() as stack:
            count, build = contenders[name]
            run(lab.programs.servers[build], "copy", url, "--db", students.database)
            sample = students.enrol([stack.enter_context(lab.serve(build, url))
                                     for _ in range(count)], name.endswith(CROWDED))
            lab.verify(url)
        return sample

    with _cluster() as cluster:
        return lab.alternate([*contenders, *PGBENCH_CLIENTS], measure, count_malloc=False)
