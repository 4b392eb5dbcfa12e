"""SQLite files that are held, damaged, newer or somebody else's."""

import contextlib
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support import run

pytestmark = pytest.mark.sqlite_only

COMMANDS = [("serve", "--listen", "127.0.0.1:0"), ("open",), ("verify",), ("export", "journal")]


def connect(term):
    return contextlib.closing(sqlite3.connect(term.db, isolation_level=None))


def execute(term, script):
    with connect(term) as database:
        database.executescript(script)


def files(term):
    return {path.name: path.read_bytes() for path in term.directory.glob("millennium.db*")}


def overwrite(term, offset, data):
    with open(term.db, "r+b") as file:
        file.seek(offset)
        file.write(data)


def make_foreign(term, journal_mode):
    Path(term.db).unlink()
    execute(term, f"PRAGMA journal_mode = {journal_mode}; CREATE TABLE journal (entry)")


SPOILERS = {
    "newer": (lambda term: execute(term, "PRAGMA user_version = 7"), "format 7, newer"),
    "foreign": (lambda term: make_foreign(term, "DELETE"), "not a Millennium database"),
    "foreign with a log": (lambda term: make_foreign(term, "WAL"), "not a Millennium database"),
    "text": (lambda term: Path(term.db).write_text("section,course\n" * 99), "not a Millennium"),
    "truncated": (lambda term: Path(term.db).write_bytes(Path(term.db).read_bytes()[:6000]),
                  "damaged"),
    "scribbled on": (lambda term: overwrite(term, 2 * 4096, b"\xff" * 64), "damaged"),
    "without a journal": (lambda term: execute(term, "DROP TABLE journal"), "damaged"),
    "emptied": (lambda term: execute(term, "DELETE FROM journal"), "damaged"),
    "without a secret": (lambda term: execute(term, "DELETE FROM millennium"), "damaged"),
}


@pytest.mark.parametrize("kind", SPOILERS)
def test_a_bad_file_is_named_and_left_untouched(term, kind):
    spoil, message = SPOILERS[kind]
    spoil(term)
    before = files(term)
    for command in COMMANDS:
        error = term.run(*command, status=1).stderr
        assert message in error and term.db in error and error.count("\n") == 1
    assert "already exists" in term.run("init", status=1).stderr
    assert message in term.run("backup", "backup.db", status=1).stderr
    assert files(term) == before and not list(term.directory.glob("backup*"))


def test_the_log_of_a_newer_file_is_not_folded_into_it(term):
    with connect(term) as database:
        database.execute("PRAGMA user_version = 7")
        crashed = files(term)
    for name, content in crashed.items():
        (term.directory / name).write_bytes(content)
    assert "newer" in term.run("open", status=1).stderr
    for name in "millennium.db", "millennium.db-wal":
        assert files(term)[name] == crashed[name]


def test_a_held_database_gives_a_clear_message_and_503(make_term):
    term, sealed = make_term(), make_term()
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(1)
    server = term.open().serve()
    student = server.login("s1")
    with connect(term) as holder, connect(sealed) as sealer, ThreadPoolExecutor(3) as pool:
        holder.execute("BEGIN IMMEDIATE")
        sealer.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
        change = pool.submit(student.change, add=["A"])
        commands = [pool.submit(term.run, "close", status=1),
                    pool.submit(sealed.run, *COMMANDS[0], status=1)]
        server.client.get("/sections/A").ok()
        term.run("verify")
        assert change.result().status == 503
        for command in commands:
            assert "locked by another process" in command.result().stderr
    assert student.change(add=["A"]).ok()["enrolled"] == ["A"]


def test_every_file_is_private(make_term):
    term = make_term(init=False)
    term.token = term.run("init", umask=0).stdout.strip()
    term.serve(umask=0)
    term.run("open", umask=0)
    modes = {path.name: stat.S_IMODE(path.stat().st_mode)
             for path in term.directory.glob("millennium.db*")}
    assert modes == {f"millennium.db{suffix}": 0o600 for suffix in ("", "-wal", "-shm")}


def test_a_deleted_term_does_not_haunt_the_next(term):
    server = term.serve()
    term.import_students(300)
    server.kill()
    assert Path(f"{term.db}-wal").stat().st_size > 0
    Path(term.db).unlink()
    term.init()
    assert "students: 0" in term.run("verify").stdout


def test_nothing_is_confirmed_into_a_deleted_file(term):
    term.import_sections([{"section": "A", "course": "A", "capacity": 1}])
    term.import_students(1)
    server = term.open().serve()
    student = server.login("s1")
    Path(term.db).unlink()
    assert student.change(add=["A"]).status == 503
    assert "moved or deleted" in server.stderr


@pytest.mark.parametrize("name", [":memory:", "file:term?mode=memory", "it's a term"])
def test_a_path_is_only_a_path(tmp_path, name):
    run("--db", name, "init", cwd=tmp_path)
    run("--db", name, "verify", cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_init_takes_an_empty_file_and_explains_a_missing_folder(tmp_path):
    (tmp_path / "empty").touch()
    assert "millennium init" in run("--db", tmp_path / "empty", "open", status=1).stderr
    run("--db", tmp_path / "empty", "init")
    assert stat.S_IMODE((tmp_path / "empty").stat().st_mode) == 0o600
    assert "No such file" in run("--db", tmp_path / "no" / "term", "init", status=1).stderr
