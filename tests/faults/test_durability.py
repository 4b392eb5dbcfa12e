"""What was confirmed is kept, and nothing else, whatever happens to the process."""

import os
import random
import stat
import time
from pathlib import Path

import pytest

from support import Term
from support.load import Load, race
from support.sql import sql_on

CRASH_ROUNDS = int(os.environ.get("MILLENNIUM_CRASH_ROUNDS", 4))
ROUNDS_PER_TERM = 20


def test_a_thousand_students_race_for_fifteen_seats(term):
    term.import_sections([{"section": "HOT", "course": "HOT", "capacity": 15}])
    students = term.import_students(1000)
    server = term.open().serve("--workers", 2)
    replies = race([server], {student: server.token(student) for student in students}, "HOT")

    winners = {student for student, reply in replies.items() if reply.status == 200}
    assert len(replies) == 1000 and len(winners) == 15
    assert {replies[student].code for student in students.keys() - winners} == {"section_full"}
    server.kill()
    assert {row["student"] for row in term.export("enrollments")} == winners


@pytest.mark.parametrize("first_round", range(0, CRASH_ROUNDS, ROUNDS_PER_TERM))
def test_kill_9_under_load_loses_nothing(term, first_round):
    load = Load(term)
    server = term.serve()
    for _ in range(min(ROUNDS_PER_TERM, CRASH_ROUNDS - first_round)):
        with load.on([server]):
            load.progress(5)
            time.sleep(random.uniform(0, 0.25))
            server.kill()
        server = term.serve()
        load.check()
    term.run("verify")


@pytest.mark.slow
def test_kill_9_while_the_caches_are_written_loses_nothing(term, request):
    """Each round lacks a recap and an index, and is killed just after the recap was begun."""
    load = Load(term)
    term.import_completed({"student": "w0", "course": f"C{number}", "grade": "A"}
                          for number in range(1000))
    term.import_students({"student": f"s{number}", "name": "N" * 100} for number in range(4000))
    query = sql_on(term, request)
    term.serve().stop()
    for _ in range(min(ROUNDS_PER_TERM, CRASH_ROUNDS)):
        query("DELETE FROM recap")
        query("DROP TABLE IF EXISTS history_index")
        server = term.serve()
        # The keeper looks after half a second, and would wait out a load that had begun by then.
        time.sleep(0.55)
        with load.on([server]):
            deadline = time.monotonic() + 40
            while not query("SELECT 1 FROM recap LIMIT 1"):
                assert time.monotonic() < deadline, "no recap was begun"
                time.sleep(0.002)
            time.sleep(random.uniform(0, 0.1))
            server.kill()
        load.check()
        term.run("verify")


def test_sigterm_under_load_answers_every_change_it_accepted(term):
    load = Load(term)
    for _ in range(3):
        server = term.serve("--workers", 2)
        with load.on([server]):
            load.progress()
            server.stop()
        load.check(trust_silence=True)


def test_a_backup_under_load_is_whole_and_private(term):
    load = Load(term)
    backup = Term(term.directory, str(term.directory / "backup.db"))
    with load.on([term.serve()]):
        load.progress()
        before = load.confirmed
        term.run("backup", backup.db, umask=0)
        load.progress()
    assert [path.name for path in term.directory.glob("backup*")] == ["backup.db"]
    assert stat.S_IMODE(Path(backup.db).stat().st_mode) == 0o600
    backup.run("verify")
    assert before <= sum(load.stored_steps(backup).values()) < load.confirmed
    assert load.count(503) == 0


def test_the_command_line_writes_beside_a_busy_server(term):
    load = Load(term)
    server = term.serve()
    with load.on([server]):
        for number in range(3):
            load.progress()
            term.import_sections([{"section": f"N{number}", "course": "NEW", "capacity": 1}])
        load.progress()
    server.client.get("/sections/N2").ok()
    assert load.count(503) == 0
    load.check()
