"""Erasing a student: from the journal, from running servers, and from the database's files."""

import contextlib
import re
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support import wait_until
from support.postgres import programs

MARK = "Quokka"
ERASE = "/admin/students/ann/erase"


@pytest.fixture
def school(term):
    """Everything that was ever written about Ann has MARK in it. Her hold decided a draw."""
    term.import_sections({"section": name, "course": name, "capacity": 1} for name in "ABC")
    term.import_students([{"student": "ann", "name": f"Ann {MARK}", "groups": "seniors",
                           "email": f"{MARK}@example.edu"}, "bob"])
    term.run("student", "complete", "ann", "X", "B+")
    term.run("enroll", "ann", "B")
    term.run("enroll", "ann", "C")
    term.run("section", "cancel", "C", "--reason", "Flooded")
    term.run("override", "grant", "ann", "B", "prerequisite", "--reason", f"{MARK}'s appeal")
    term.open().run("lottery", "schedule", "priority=seniors")
    with term.serve() as server:
        for student in "ann", "bob":
            server.login(student).put("/me/ballot", {"choices": [{"add": ["A"]}]}).ok()
    term.run("student", "edit", "ann", f"name=Ann O'{MARK}", f"hold={f'{MARK} owes. ' * 150}")
    term.run("lottery", "draw")
    term.run("hold", "place", "ann", "bursar", "--reason", f"{MARK} fees")
    term.run("section", "add", "Z", "course=Z", "capacity=1", "consent=yes")
    with term.serve() as server:
        ann = server.login("ann")
        ann.put("/me/consents/Z", {"note": f"{MARK} asks"}).ok()
        term.run("consent", "decline", "ann", "Z", "--reason", f"{MARK} is not ready.")
        ann.put("/me/consents/Z", {"note": f"{MARK} asks again"}).ok()
    return term


def is_file(term):
    return not term.db.startswith("postgresql:")


def stored_bytes(term, request):
    if is_file(term):
        return b"".join(path.read_bytes() for path in term.directory.glob("millennium.db*"))
    postgres = request.getfixturevalue("postgres")
    postgres.query(term.db, "CHECKPOINT")
    files = postgres.query(term.db, """
        SELECT current_setting('data_directory') || '/' || pg_relation_filepath(file)
        FROM pg_class, unnest(ARRAY[oid, reltoastrelid]) AS file WHERE relname = 'journal'""")
    return b"".join(Path(path).read_bytes() for path, in files)


def told(server):
    ann = server.login("ann")
    replies = [ann.get("/me"), ann.get("/me/notices"), *(
        server.admin.get(f"/admin/{path}")
        for path in ["students", "students/ann", "students/ann/history", "export/journal"])]
    assert all(reply.status == 200 for reply in replies)
    return "".join(reply.text for reply in replies)


@pytest.mark.parametrize("door", ["command", "route"])
def test_nothing_is_left_but_the_id_and_what_the_rules_read(school, request, door):
    servers = [school.serve(), school.serve()]
    servers[0].admin.patch("/admin/students/ann", {"email": f"{MARK}2@example.edu"}).ok()
    assert MARK.encode() in stored_bytes(school, request) and MARK in told(servers[1])
    seats, journal = school.export("enrollments"), school.export("journal")
    school.run("backup", "before.db")

    if door == "command":
        school.run("student", "erase", "ann")
    else:
        servers[0].admin.post(ERASE).ok()
        assert MARK not in told(servers[0])

    assert MARK.encode() not in stored_bytes(school, request)
    for server in servers:
        wait_until(lambda: MARK not in told(server))
        assert "Flooded" not in server.login("ann").get("/me/notices").text
        file = server.admin.get("/admin/students/ann").ok()
        assert (file["name"], file["email"], file["hold"]) == ("", "", "erased")
        assert file["groups"] == ["seniors"] and file["completed"][0]["grade"] == "B+"
    assert "draws: 1" in school.run("verify").stdout
    assert [(row["student"], row["section"]) for row in school.export("enrollments")] == \
        [(row["student"], row["section"]) for row in seats] == [("ann", "B"), ("bob", "A")]
    *earlier, erasure = school.export("journal")
    assert (erasure["kind"], erasure["student"]) == ("student_erased", "ann")
    assert [row for row in earlier if row["student"] != "ann"] == \
        [row for row in journal if row["student"] != "ann"]
    assert len(earlier) == len(journal)
    assert stored_bytes(school, request).count(b"Flooded") == 1, "the section's own event"
    assert MARK.encode() in (school.directory / "before.db").read_bytes()
    servers[1].login("bob").change(drop=["A"]).ok()


def test_a_dry_run_erases_nothing_and_a_cancelled_student_can_be_erased(school, request):
    school.run("student", "cancel", "ann", "--reason", f"{MARK} has left")
    journal = school.export("journal")
    school.run("student", "erase", "ann", "--dry-run")
    assert "nobody" in school.run("student", "erase", "nobody", status=1).stderr
    assert school.export("journal") == journal
    school.run("student", "erase", "ann")
    assert MARK.encode() not in stored_bytes(school, request)
    assert re.search(r"students: 1\n(.*\n)*format: 2", school.run("verify").stdout)


def test_edits_in_the_same_commit_do_not_bring_the_name_back(school, request):
    server = school.serve()

    def edit(number):
        client = server.connect(school.token)
        if number == 8:
            client.post(ERASE).ok()
        else:
            client.patch("/admin/students/ann", {"max_credits": number + 10}).ok()

    with ThreadPoolExecutor(16) as pool:
        list(pool.map(edit, range(16)))
    assert MARK.encode() not in stored_bytes(school, request)


@contextlib.contextmanager
def old_reader(term):
    if is_file(term):
        # Closing any descriptor of the file would drop this process's locks, so nothing opens it.
        with contextlib.closing(sqlite3.connect(term.db, isolation_level=None)) as database:
            database.execute("BEGIN")
            database.execute("SELECT 1 FROM journal").fetchall()
            yield
        return
    with subprocess.Popen([programs() / "psql", "-XqAt", "-d", term.db], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as psql:
        print("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1;", file=psql.stdin, flush=True)
        assert psql.stdout.readline() == "1\n"
        yield


@pytest.mark.slow
@pytest.mark.parametrize("door", ["command", "route"])
def test_files_that_could_not_be_cleared_are_reported(school, request, door):
    server = school.serve()
    with old_reader(school):
        if door == "command":
            error = school.run("student", "erase", "ann", status=1).stderr
        else:
            error = server.admin.post(ERASE).ok(409)["detail"]
    assert "may still hold" in error and "another process is reading" in error
    assert MARK not in str(school.export("journal"))
    school.run("student", "erase", "ann")
    assert MARK.encode() not in stored_bytes(school, request)
