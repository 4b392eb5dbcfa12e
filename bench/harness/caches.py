"""What the recap saves at start-up, and what it and the history index cost the write rate."""

import contextlib
import json
import sqlite3
import time
from pathlib import Path

from . import clients, term, writes
from .lab import Lab, Results
from .school import School, await_index, fill_caches
from .servers import Meter, Sample

LENGTHS = (500_000, 5_000_000)
LULL_SECONDS = 4  # LULL_MS and twice LOOK_MS, in registry/journal/keeper.c.

# A server does without a cache whose table it cannot use.
BLOCKED: dict[str, list[str]] = {
    "neither": ["recap", "history_index"], "index": ["recap"], "index and recap": []}


def _save_carts(school: School, database: Path, length: int) -> None:
    """Students save their carts in turn. A server would take minutes over as many."""
    carts = [json.dumps({"add": [{"section": section} for section in school.cart(term.CART)]})
             for _ in range(1009)]
    with contextlib.closing(sqlite3.connect(database)) as db, db:
        (head, now), = db.execute("SELECT seq, time FROM journal ORDER BY seq DESC LIMIT 1")
        db.executemany(
            "INSERT INTO journal VALUES (?, ?, 'student', 'cart_saved', ?, NULL, NULL, 0, ?)",
            ((seq, now, school.students[seq % len(school.students)], carts[seq % len(carts)])
             for seq in range(head + 1, length + 1)))


def long_journal(lab: Lab) -> Results:
    """The same state after a clean stop. `ms` is for one student's latest 50 events."""
    school = lab.school(term.STUDENTS, term.SECTIONS)
    databases: dict[str, Path] = {}

    def measure(name: str, _: bool) -> Sample:
        began = time.perf_counter()
        with lab.serve("pool", databases[name]) as server:
            clients.get(server, f"/api/v1/sections/{school.sections[0].id}")[0].close()
            started = time.perf_counter()
            with contextlib.closing(server.connect()) as to:
                to.api("GET", f"/admin/students/{school.students[-1]}/history?limit=50",
                       token=school.registrar)
            return {"seconds": started - began, "ms": (time.perf_counter() - started) * 1000,
                    "events": server.metric("journal_seq")}

    stack = contextlib.ExitStack()
    try:
        for length in LENGTHS:
            database = stack.enter_context(lab.copy_of(school.database))
            _save_carts(school, database, lab.scaled(length))
            fill_caches(lab.programs.pool, database)
            databases[f"{length:,} events"] = database
        return lab.alternate(list(databases), measure, count_malloc=False)
    finally:
        stack.close()


def cost(lab: Lab) -> Results:
    """The workload `enrol`, with the CPU time of the caches' work, which waits until it is over."""
    students = writes.Students(lab)
    fill_caches(lab.programs.pool, students.database)

    def measure(name: str, _: bool) -> Sample:
        with (lab.copy_of(students.database) as database,
              contextlib.closing(sqlite3.connect(database)) as db):
            for table in BLOCKED[name]:
                db.executescript(f"DROP TABLE IF EXISTS {table}; CREATE TABLE {table} (off)")
            with lab.serve("pool", database) as server:
                meter = Meter(server)
                rate = students.enrol([server])["rate"]
                time.sleep(LULL_SECONDS)
                if "history_index" not in BLOCKED[name]:
                    await_index(db)
                return meter.per(server.metric("journal_events_total")) | {"rate": rate}

    return lab.alternate(list(BLOCKED), measure, count_malloc=False)
