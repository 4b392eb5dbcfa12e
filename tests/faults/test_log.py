"""SQLite's log: racing checkpoints, its size, and files taken from under a server."""

import contextlib
import os
import platform
import shutil
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pytest

from support import BUILD, environment, run, wait_until

pytestmark = pytest.mark.sqlite_only

CHECKPOINT_BYTES = 1000 * 4096


@pytest.fixture
def school(term):
    term.import_sections({"section": name, "course": name, "capacity": 5} for name in "ABC")
    term.import_students(1)
    return term.open()


def log_size(term):
    return Path(f"{term.db}-wal").stat().st_size


def edit(server, number):
    """One confirmed change, of about a page."""
    server.admin.patch("/admin/sections/A", {"description": f"{number:3000}"}).ok()


def events(term):
    return int(term.run("verify").stdout.split("events: ")[1].split()[0])


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="steps through x86-64 instructions")
def test_a_checkpoint_that_stalls_beside_a_writer_loses_nothing(school):
    expected = events(school)
    server = school.serve()
    with contextlib.closing(sqlite3.connect(school.db, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT count(*) FROM journal").fetchall()
        while log_size(school) < CHECKPOINT_BYTES * 1.1:
            edit(server, expected := expected + 1)
    command = subprocess.Popen(
        [school.program, "--db", school.db, "close"],
        env=environment({"LD_PRELOAD": BUILD.binary("pause_checkpoint.so"), "STEPS": 300}))
    try:
        with ThreadPoolExecutor(1) as pool:
            changes = []
            for _ in range(2):
                assert os.WIFSTOPPED(os.waitpid(command.pid, os.WUNTRACED)[1])
                changes.append(pool.submit(edit, server, expected := expected + 1))
                wait(changes, timeout=0.5)
                command.send_signal(signal.SIGCONT)
            for change in changes:
                change.result()
        assert command.wait(30) == 0
    finally:
        command.kill()
    for _ in range(50):
        edit(server, expected := expected + 1)
    server.stop()
    assert events(school) == expected + 1


@pytest.mark.slow
def test_the_log_stays_short_with_two_servers_writing(school):
    def write(server, start):
        for number in range(start, start + 800):
            edit(server, number)

    expected = events(school) + 1600
    servers = [school.serve(), school.serve()]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(write, servers, [0, 800]))
    assert CHECKPOINT_BYTES < log_size(school) < 2 * CHECKPOINT_BYTES
    school.kill_servers()
    assert events(school) == expected


def replace(path):
    shutil.copy(path, f"{path}.new")
    os.replace(f"{path}.new", path)


def delete(*suffixes):
    return lambda db: [os.unlink(db + suffix) for suffix in suffixes]


@pytest.mark.parametrize("spoil", [
    delete("-wal"), delete("-shm"), delete("-wal", "-shm"), lambda db: replace(f"{db}-wal"),
], ids=["log", "index", "both", "log replaced"])
def test_without_its_side_files_a_server_confirms_nothing_and_loses_nothing(school, spoil):
    server = school.serve()
    student = server.login("s1")
    student.change(add=["A"]).ok()
    spoil(school.db)
    assert student.change(add=["B"]).status == 503
    assert server.client.get("/readyz").status == 503 and "moved or deleted" in server.stderr
    assert student.me()["enrolled"] == ["A"]
    server.kill()
    assert school.serve().login("s1").me()["enrolled"] == ["A"]


@pytest.mark.parametrize("spoil", [delete("-wal"), delete("-shm"), delete("-wal", "-shm")],
                         ids=["log", "index", "both"])
def test_stopping_such_a_server_keeps_what_a_command_wrote_meanwhile(school, spoil):
    server = school.serve()
    server.login("s1").change(add=["A"]).ok()
    spoil(school.db)
    wait_until(lambda: server.client.get("/readyz").status == 503)
    school.run("enroll", "s1", "C")
    server.stop()
    assert [row["section"] for row in school.export("enrollments")] == ["A", "C"]


def test_nothing_is_confirmed_into_a_log_that_was_emptied(school):
    server = school.serve()
    student = server.login("s1")
    student.change(add=["A"]).ok()
    os.truncate(f"{school.db}-wal", 0)
    assert [student.change(add=[name]).status for name in "BC"] == [503, 503]
    server.stop()
    school.run("verify")


def test_a_backup_put_in_place_under_a_server_is_not_given_the_old_log(school):
    school.run("backup", "backup.db")
    digest = school.run("verify").stdout
    server = school.serve()
    student = server.login("s1")
    student.change(add=["A"]).ok()
    os.rename(school.db, school.directory / "old.db")
    os.rename(school.directory / "backup.db", school.db)
    assert student.change(add=["B"]).status == 503
    server.kill()
    assert school.run("verify").stdout == digest
    assert "enrollments: 1" in run("--db", school.directory / "old.db", "verify").stdout
