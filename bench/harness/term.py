"""The big moments of a large university's term: import, lottery, opening, and a restart."""

import contextlib
import itertools
import tempfile
import time
from pathlib import Path

from . import clients, machine
from .lab import Lab, Results
from .machine import Failure, run
from .programs import BUILDS, RELEASE_1
from .school import School, fill_caches
from .servers import Meter, Sample, Server

STUDENTS = 50_000
SECTIONS = 10_000
CONNECTIONS = 2_000
CART = 5
CHOICES = 10
EVENTS = 1_000_000
LONG_JOBS = ("pool", "malloc", RELEASE_1)


def rush_script(school: School) -> str:
    return "".join(school.visit(student, ("POST", "/me/changes", {"add": school.cart(CART)}))
                   for student in school.students)


def _play_rush(lab: Lab, term: Path, script: str, build: str, counted: bool,
               connections: int) -> Sample:
    with lab.copy_of(term) as database:
        with lab.serve(build, database, counted) as server:
            meter = Meter(server)
            report = clients.visits(lab.programs, server, script, lab.scaled(connections))
            sample = meter.per(script.count("\n"))
        stored = lab.verify(database)["enrollments"]
    if stored != report["accepted"] * CART:
        raise Failure(f"{report['accepted']} carts were accepted, but {stored} seats stored")
    return sample | {key: report[key] for key in ("seconds", "p50", "p99", "refused")} | {
        "enrolments": stored}


def rush(lab: Lab) -> Results:
    school = lab.school(STUDENTS, SECTIONS)
    script = rush_script(school)
    return lab.alternate(
        [*BUILDS, RELEASE_1],
        lambda name, counted: _play_rush(lab, school.database, script, name, counted, CONNECTIONS))


def rush_with_rules(lab: Lab) -> Results:
    """The same students with the same carts, in the plain term and in one with rules."""
    school = lab.school(STUDENTS, SECTIONS)
    script = rush_script(school)
    with lab.copy_of(school.database) as ruled:
        school.add_rules(lab.programs.pool, ruled)
        terms = {"plain": school.database, "rules": ruled}
        return lab.alternate(
            list(terms), lambda name, _: _play_rush(lab, terms[name], script, "pool", False,
                                                    CONNECTIONS), count_malloc=False)


def _cast_ballots(lab: Lab, school: School, server: Server) -> None:
    with contextlib.closing(server.connect()) as to:
        to.api("PUT", "/admin/lottery", {"max_choices": CHOICES, "priority": ["year4", "year3"]},
               school.registrar)
        to.api("PATCH", "/admin/term", {"max_credits": 3 * CART}, school.registrar)
    report = clients.visits(lab.programs, server, "".join(
        school.visit(student, ("PUT", "/me/ballot", {
            "choices": [{"add": [section]} for section in school.cart(CHOICES)]}))
        for student in school.students), lab.scaled(CONNECTIONS))
    if report["refused"]:
        raise Failure(f"{report['refused']} ballots were refused")


def lottery(lab: Lab) -> Results:
    school = lab.school(STUDENTS, SECTIONS)

    def measure(name: str, _: bool) -> Sample:
        sample: Sample = {}
        with lab.copy_of(ranked) as database:
            with lab.serve(name, database) as server, contextlib.closing(server.connect()) as to:
                before = server.metric("journal_seq")
                with clients.reading_meanwhile(server, f"/sections/{school.sections[0].id}",
                                               sample):
                    began = time.perf_counter()
                    drawn = to.api("POST", "/admin/lottery/draw", token=school.registrar)
                    sample["seconds"] = time.perf_counter() - began
                    time.sleep(0.2)
                sample |= {"events": drawn["seq"] - before, "peak": machine.peak_mib(server.pid)}
            counts = lab.verify(database)
        if counts["draws"] != 1:
            raise Failure("the draw is not in the journal")
        return sample | {"enrolments": counts["enrollments"]}

    with lab.copy_of(school.database) as ranked:
        with lab.serve(lab.programs.oldest, ranked) as server:
            _cast_ballots(lab, school, server)
        return lab.alternate(LONG_JOBS, measure, count_malloc=False)


def _live_through_registration(lab: Lab, school: School, server: Server) -> None:
    """Each student saves a cart and submits it, then swaps, drops and waits, until it is enough."""
    carts = {student: school.cart(CART) for student in school.students}
    clients.visits(lab.programs, server, "".join(
        school.visit(student, ("PUT", "/me/cart", {"add": cart}),
                     ("POST", "/me/changes", {"add": cart}))
        for student, cart in carts.items()), lab.scaled(CONNECTIONS))
    students = itertools.cycle(school.students)
    while server.metric("journal_seq") < lab.scaled(EVENTS):
        script = []
        for student in itertools.islice(students, lab.scaled(2_000)):
            old, new = carts[student], school.cart(CART)
            carts[student] = new
            script.append(school.visit(
                student, ("POST", "/me/changes", {"drop": old}),
                ("POST", "/me/changes", {"add": new[1:]}),
                ("POST", "/me/waitlist", {"add": new[:1]})))
        clients.visits(lab.programs, server, "".join(script), lab.scaled(CONNECTIONS // 4))


def startup(lab: Lab) -> Results:
    school = lab.school(STUDENTS, SECTIONS)

    def measure(name: str, _: bool) -> Sample:
        began = time.perf_counter()
        with lab.serve(name, database) as server:
            clients.get(server, f"/api/v1/sections/{school.sections[0].id}")[0].close()
            return {"seconds": time.perf_counter() - began, "events": server.metric("journal_seq"),
                    "peak": machine.peak_mib(server.pid)}

    with lab.copy_of(school.database) as database:
        with lab.serve(lab.programs.oldest, database) as server:
            _live_through_registration(lab, school, server)
        fill_caches(lab.programs.pool, database)
        return lab.alternate(LONG_JOBS, measure, count_malloc=False)


def import_tables(lab: Lab) -> Results:
    school = School(lab.folder / "import", lab.scaled(100_000), lab.scaled(20_000))

    def measure(name: str, _: bool) -> Sample:
        millennium = lab.programs.servers[name]
        sample: Sample = {}
        with tempfile.TemporaryDirectory(dir=lab.folder) as home:
            database = Path(home, "term.db")
            run(millennium, "init", "--db", database)
            with (lab.serve(name, database) as server,
                  clients.reading_meanwhile(server, "/sections?limit=1", sample)):
                began = time.perf_counter()
                for table in ("students", "sections"):
                    run(millennium, "import", table, school.folder / f"{table}.csv",
                        "--db", database)
                sample["seconds"] = time.perf_counter() - began
                while server.metric("sections") < len(school.sections):
                    if time.perf_counter() - began > sample["seconds"] + 30:
                        raise Failure("the server did not see the import")
                    time.sleep(0.05)
        return sample

    return lab.alternate(LONG_JOBS, measure, count_malloc=False)
