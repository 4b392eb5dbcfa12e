"""What staff's work costs, and what students feel of it, here and in release 1.

Each server is started once. A short job is done several times on it, and a long one once.
"""

import concurrent.futures
import contextlib
import dataclasses
import socket
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from . import clients, machine
from .lab import Lab, Results
from .machine import Failure, run
from .programs import RELEASE_1, RELEASES
from .school import School
from .servers import Sample, Server

# At ten times: 100,000 waitlist entries and nearly a million events, which a workbook still holds.
STUDENTS = 5_000
SECTIONS = 2_000
SIZES = {"usual": 1, "10x": 10}
REPEATS = 5
FULL = 20
RESERVED = "RESERVED-01"

# The jobs that must keep no student's read waiting.
UNFELT = ("Retitle", "Rename the term", "Change the credit limit", "Edit a capacity, then search",
          "Read a history", "Export CSV", "Export xlsx")


def row(job: str, size: str, build: str) -> str:
    return f"{job}, {size}, {build}"


def _fill(lab: Lab, school: School, release_1: Path) -> None:
    """Everyone has five seats and two waits. A fiftieth hold RESERVED, and a tenth wait for it."""
    holders = max(REPEATS, len(school.students) // 50)
    more = school.folder / "more.csv"
    more.write_text("student,course,grade\n" + "".join(
        f"{student},PAST {number},A\n" for student in school.students for number in range(5)))
    run(release_1, "import", "completed", more, "--db", school.database)
    more.write_text(f"section,course,capacity\n{RESERVED},RESERVED,{holders}\n" + "".join(
        f"FULL-{number},FULL {number},0\n" for number in range(FULL)))
    run(release_1, "import", "sections", more, "--db", school.database)

    def visit(number: int, student: str) -> str:
        cart = {"add": school.cart(5)}
        return school.visit(student, ("PUT", "/me/cart", cart), ("POST", "/me/changes", cart), *(
            ("POST", "/me/waitlist", {"add": [f"FULL-{(number + i) % FULL}"]}) for i in (0, 1)))

    def join(students: list[str]) -> str:
        return "".join(school.visit(student, ("POST", "/me/waitlist", {"add": [RESERVED]}))
                       for student in students)

    with lab.serve(RELEASE_1, school.database) as server, \
            contextlib.closing(server.connect()) as to:
        for script in ("".join(visit(*pair) for pair in enumerate(school.students)),
                       join(school.students[:holders]), join(school.students[holders:6 * holders])):
            clients.visits(lab.programs, server, script, lab.scaled(500))
        to.api("PATCH", f"/admin/sections/{RESERVED}",
               {"reserved": [{"group": "nobody", "seats": REPEATS}]}, school.registrar)
        if server.metric("waitlist_entries") != 2 * len(school.students) + 5 * holders:
            raise Failure("not every student is waiting")


@dataclasses.dataclass
class Office:
    school: School
    server: Server

    def staff(self, method: str, route: str, body: bytes | None = None) -> None:
        with contextlib.closing(self.server.connect()) as to:
            to.request(method, "/api/v1/admin" + route, body,
                       {"Authorization": f"Bearer {self.school.registrar}"})
            reply = to.getresponse()
            while reply.read(1 << 16):
                pass
        if reply.status != 200:
            raise Failure(f"unexpected reply to {method} {route}: {reply.status}")

    def timed(self, job: Callable[[int], object], repeats: int = REPEATS) -> list[Sample]:
        samples = []
        for number in range(repeats):
            sample: Sample = {}
            peak = machine.peak_mib(self.server.pid)
            with clients.reading_meanwhile(self.server, f"/sections/{RESERVED}", sample):
                began = time.perf_counter()
                job(number)
                sample["ms"] = (time.perf_counter() - began) * 1000
            samples.append(sample | {"added": machine.peak_mib(self.server.pid) - peak})
        return samples

    def edits(self) -> Iterator[tuple[str, list[Sample]]]:
        section = f"/sections/{self.school.sections[0].id}"
        for job, route, body in (("Retitle", section, b'{"title":"Title %d"}'),
                                 ("Rename the term", "/term", b'{"name":"Term %d"}'),
                                 ("Change the credit limit", "/term", b'{"max_credits":3%d}')):
            yield job, self.timed(lambda number: self.staff("PATCH", route, body % number))
        with contextlib.closing(self.server.connect()) as to:
            def edit_and_search(number: int) -> None:
                self.staff("PATCH", section, b'{"capacity":10%d}' % number)
                to.api("GET", "/sections?q=algebra&limit=20")

            to.api("GET", "/sections?q=algebra&limit=20")
            yield "Edit a capacity, then search", self.timed(edit_and_search)
            tokens = [to.api("POST", "/login", self.school.sign_in(student))["token"]
                      for student in self.school.students[:REPEATS]]
            yield "Drop a reserved seat", self.timed(
                lambda number: to.api("POST", "/me/changes", {"drop": [RESERVED]}, tokens[number]))

    def slowest_write_in_a_dry_run(self) -> list[Sample]:
        file = (self.school.folder / "students.csv").read_bytes()
        waits: list[float] = []
        with contextlib.closing(self.server.connect()) as to, \
                concurrent.futures.ThreadPoolExecutor(1) as pool:
            token = to.api("POST", "/login", self.school.sign_in(self.school.students[-1]))["token"]
            trial = pool.submit(self.staff, "POST", "/import/students?dry_run=1", file)
            # Just within the rate limit.
            while not waits or concurrent.futures.wait([trial], 0.021).not_done:
                began = time.perf_counter()
                to.api("PUT", "/me/cart", {"add": [f"FULL-{len(waits) % 2}"]}, token)
                waits.append(time.perf_counter() - began)
            trial.result()
        return [{"ms": max(waits) * 1000}]

    def stop_after_a_dropped_export(self) -> list[Sample]:
        with socket.create_connection(("127.0.0.1", self.server.port)) as connection:
            connection.sendall(
                "GET /api/v1/admin/export/journal?format=xlsx HTTP/1.1\r\nHost: b\r\n"
                f"Authorization: Bearer {self.school.registrar}\r\n\r\n".encode())
            time.sleep(0.1)
        began = time.perf_counter()
        self.server.process.terminate()
        self.server.process.wait()
        return [{"ms": (time.perf_counter() - began) * 1000}]

    def jobs(self) -> Iterator[tuple[str, list[Sample]]]:
        """Peak memory only rises, so the jobs that take least of it come first."""
        yield from self.edits()
        yield "Read a history", self.timed(
            lambda _: self.staff("GET", "/sections/FULL-0/history?limit=1000"))
        yield "Export CSV", self.timed(lambda _: self.staff("GET", "/export/journal"), 1)
        yield "Export xlsx", self.timed(
            lambda _: self.staff("GET", "/export/journal?format=xlsx"), 1)
        yield "Slowest write in a dry run", self.slowest_write_in_a_dry_run()
        yield "Stop after a dropped export", self.stop_after_a_dropped_export()


def costs(lab: Lab) -> Results:
    release_1 = lab.programs.servers[RELEASE_1]
    by_job: dict[str, Results] = {}
    for size, times in SIZES.items():
        # Release 1 makes the term, so that both can open it.
        school = School(lab.folder / f"staff-{size}", lab.scaled(STUDENTS * times, 6 * REPEATS),
                        lab.scaled(SECTIONS * times, 200)).open_term(release_1)
        _fill(lab, school, release_1)
        for build, program in RELEASES.items():
            with lab.copy_of(school.database) as database, lab.serve(program, database) as server:
                for job, samples in Office(school, server).jobs():
                    by_job.setdefault(job, {})[row(job, size, build)] = samples
    return {name: samples for rows in by_job.values() for name, samples in rows.items()}
